// Opens the files of a rulebook: the text that can be read offline, and a JPEG of everything that a model may read.
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { BREAK } from '../../game/pages/layout.ts';
import { isNeeded, type NewPage, type PageSource } from '../../game/pages/page.ts';
import { joinParts, plural } from '../../game/text.ts';
import { readGameFile } from '../game-file/game-file.ts';
import { isGameFile } from '../game-file/is-game-file.ts';
import { drawPdf } from './document.ts';
import { onPages, type Unread } from './reading.ts';
import { openRulesFile, type RulesFile } from './rules-file.ts';

export interface Rulebook extends Pick<RulesFile, 'rules' | 'receipt'> {
  /** Text and pages, which joined in this order are the rules. A picture that is used twice is one object. */
  parts: (string | NewPage)[];
}

export interface Imaging {
  edge: number;
  isPhoto(bytes: Buffer): boolean;
  toJpeg(bytes: Buffer): Promise<Buffer>;
}

export function tooManyPages(count: number): UserError {
  const cause = `${count} pages or pictures would need reading, and the limit is ${LIMITS.pages}.`;
  return new UserError(`${cause} Send only those that hold rules.`, 'too-large');
}

export function pagesIn<Each extends PageSource>(parts: (string | Each)[]): Each[] {
  return [...new Set(parts.filter((part) => typeof part !== 'string'))];
}

/** Leaves out what cannot be made a JPEG, such as a Windows metafile. */
async function jpegsOf(bytes: Buffer, unread: Unread[], imaging: Imaging): Promise<(Buffer | undefined)[]> {
  if (unread[0]?.kind === 'page') {
    const numbers = unread.map(({ number }) => number);
    const drawn = new Map<number, Buffer>();
    await drawPdf({ kind: 'draw', bytes, numbers, edge: imaging.edge }, ({ number, jpeg }) =>
      drawn.set(number, Buffer.from(jpeg)),
    );
    return numbers.map((number) => drawn.get(number));
  }
  return Promise.all(unread.map(({ image }) => image && imaging.toJpeg(Buffer.from(image)).catch(() => undefined)));
}

function describeUndrawn(missing: Unread[]): string {
  if (missing.length === 0) return '';
  return missing[0]?.kind === 'page'
    ? `No model can read ${onPages(missing.map(({ number }) => number))}, since the file is damaged or takes too much time or memory to draw. Send photos or screenshots instead.`
    : `${plural(missing.length, 'picture')} cannot be shown to a model. To have every picture read, export the file as PDF.`;
}

/** A game file that is picked as rules gives its rules, and not its YAML. */
function openGameFile(bytes: Buffer): Rulebook {
  const { blueprint, receipt } = readGameFile(bytes);
  const { rules } = blueprint;
  const whole = 'For its piece types and sides too, give it to a new game as its game file.';
  if (!rules) throw new UserError(`That is a game file, and it has no rules. ${whole}`);
  return {
    rules,
    receipt: `That is a game file, so only its rules were taken. ${whole} ${receipt}`.trim(),
    parts: [rules],
  };
}

/** A PDF's pages that seem to need no model are drawn too, if the whole of it is within `room` pages. */
async function openDocument(bytes: Buffer, imaging: Imaging | undefined, room: number): Promise<Rulebook> {
  if (isGameFile(bytes)) return openGameFile(bytes);
  const { rules, receipt, refusal, parts } = await openRulesFile(bytes);
  const all = pagesIn(parts);
  const needed = all.filter(isNeeded);
  const unread = all.length > room ? needed : [...needed, ...all.filter((page) => !isNeeded(page))];
  const offline = (note = '', error = refusal): Rulebook => {
    if (refusal) throw error;
    return { rules, receipt: `${receipt} ${note}`.trim(), parts: [rules] };
  };
  if (!imaging || unread.length === 0) return offline();
  const tooMany = tooManyPages(needed.length);
  if (needed.length > LIMITS.pages) return offline(tooMany.message, tooMany);
  const jpegs = await jpegsOf(bytes, unread, imaging);
  const pages = new Map<Unread, NewPage>();
  for (const [at, part] of unread.entries()) {
    const { image: _, ...page } = part;
    const jpeg = jpegs[at];
    if (jpeg) pages.set(part, { ...page, jpeg });
  }
  const undrawn = describeUndrawn(needed.filter((part) => !pages.has(part)));
  if (pages.size === 0) return offline(undrawn, new UserError(`That file has no text that can be read. ${undrawn}`));
  const opening = refusal ? 'That file has no text that can be read without a model.' : receipt;
  return {
    rules,
    receipt: `${opening} ${undrawn}`.trim(),
    parts: parts.map((part) => (typeof part === 'string' ? part : (pages.get(part) ?? part.offline))),
  };
}

async function openPhoto(bytes: Buffer, imaging: Imaging): Promise<Rulebook> {
  const jpeg = await imaging.toJpeg(bytes);
  return {
    rules: '',
    receipt: '',
    parts: [{ kind: 'photo', number: 0, need: 'photo', offline: '', around: '', jpeg }],
  };
}

/** Files are loaded one at a time. Without `imaging` there is no model, so only text is read and a scan is refused. */
export async function openRulebook(files: (() => Promise<Buffer>)[], imaging?: Imaging): Promise<Rulebook> {
  if (files.length > LIMITS.pages) throw tooManyPages(files.length);
  const texts: string[] = [];
  const receipts: string[] = [];
  const parts: Rulebook['parts'] = [];
  for (const [at, load] of files.entries()) {
    try {
      const bytes = await load();
      const room = LIMITS.pages - pagesIn(parts).length;
      const file = await (imaging?.isPhoto(bytes) ? openPhoto(bytes, imaging) : openDocument(bytes, imaging, room));
      texts.push(file.rules);
      receipts.push(file.receipt);
      parts.push(...file.parts, BREAK);
    } catch (error) {
      if (!(error instanceof UserError) || files.length === 1) throw error;
      throw new UserError(`File ${at + 1} of ${files.length}: ${error.message}`, error.kind);
    }
    const count = pagesIn(parts).filter(isNeeded).length;
    if (count > LIMITS.pages) throw tooManyPages(count);
  }
  // Pages that need no model make way for those that do.
  const isFull = pagesIn(parts).length > LIMITS.pages;
  return {
    rules: joinParts(texts, BREAK),
    receipt: joinParts(receipts, ' '),
    parts: parts.map((part) => (isFull && typeof part !== 'string' && !isNeeded(part) ? part.offline : part)),
  };
}
