// Opens the files of a rulebook: the text that can be read offline, and a JPEG of everything that only a model can read.
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import type { NewPage } from '../../game/pages/page.ts';
import { plural } from '../../game/text.ts';
import { drawPdf } from './document.ts';
import type { Unread } from './reading.ts';
import { openRulesFile, type RulesFile } from './rules-file.ts';

export interface Rulebook extends RulesFile {
  /** Text and pages, which joined in this order are the rules. A picture that is used twice is one object. */
  parts: (string | NewPage)[];
}

export interface Imaging {
  edge: number;
  isPhoto(bytes: Buffer): boolean;
  toJpeg(bytes: Buffer): Promise<Buffer>;
}

const BREAK = '\n\n';

export function describeTooMany(count: number): string {
  return `${count} pages or pictures would need reading, and the limit is ${LIMITS.pages}. Send only those that hold rules.`;
}

const distinctUnread = (parts: (string | Unread)[]): Unread[] => [
  ...new Set(parts.filter((part) => typeof part !== 'string')),
];

/** Leaves out what cannot be made a JPEG, such as a Windows metafile. */
async function jpegsOf(bytes: Buffer, unread: Unread[], imaging: Imaging): Promise<(Buffer | undefined)[]> {
  if (unread[0]?.kind === 'page') {
    const numbers = unread.map(({ number }) => number);
    const drawn = await drawPdf({ kind: 'draw', bytes, numbers, edge: imaging.edge });
    return typeof drawn === 'string' ? [] : drawn.map((jpeg) => Buffer.from(jpeg));
  }
  return Promise.all(unread.map(({ image }) => image && imaging.toJpeg(Buffer.from(image)).catch(() => undefined)));
}

async function openDocument(bytes: Buffer, imaging: Imaging | undefined): Promise<Rulebook> {
  const { rules, receipt, refusal, parts = [] } = await openRulesFile(bytes);
  const unread = distinctUnread(parts);
  const offline = (note = '', error = refusal): Rulebook => {
    if (refusal) throw error;
    return { rules, receipt: `${receipt} ${note}`.trim(), parts: [rules] };
  };
  if (!imaging || unread.length === 0) return offline();
  if (unread.length > LIMITS.pages) {
    const tooMany = describeTooMany(unread.length);
    return offline(tooMany, new UserError(tooMany, 'too-large'));
  }
  const jpegs = await jpegsOf(bytes, unread, imaging);
  const pages = new Map<Unread, NewPage>();
  for (const [at, part] of unread.entries()) {
    const { image: _, ...page } = part;
    const jpeg = jpegs[at];
    if (jpeg) pages.set(part, { ...page, jpeg });
  }
  const undrawn =
    unread[0]?.kind === 'page'
      ? 'Its pages are damaged, or take too much time or memory to draw, so no model can read them. Send photos or screenshots of them.'
      : `${plural(unread.length - pages.size, 'picture')} cannot be shown to a model. To have every picture read, export the file as PDF.`;
  if (pages.size === 0) return offline(undrawn, new UserError(`That file has no text that can be read. ${undrawn}`));
  const opening = refusal ? 'That file has no text that can be read without a model.' : receipt;
  return {
    rules,
    receipt: pages.size < unread.length ? `${opening} ${undrawn}` : opening,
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
  if (files.length > LIMITS.pages) throw new UserError(describeTooMany(files.length), 'too-large');
  const opened: Rulebook[] = [];
  for (const [at, load] of files.entries()) {
    try {
      const bytes = await load();
      opened.push(await (imaging?.isPhoto(bytes) ? openPhoto(bytes, imaging) : openDocument(bytes, imaging)));
    } catch (error) {
      if (!(error instanceof UserError) || files.length === 1) throw error;
      throw new UserError(`File ${at + 1} of ${files.length}: ${error.message}`, error.kind);
    }
    const count = new Set(opened.flatMap(({ parts }) => parts.filter((part) => typeof part !== 'string'))).size;
    if (count > LIMITS.pages) throw new UserError(describeTooMany(count), 'too-large');
  }
  const joined = (texts: string[], between: string): string => texts.filter(Boolean).join(between);
  return {
    rules: joined(
      opened.map(({ rules }) => rules),
      BREAK,
    ),
    receipt: joined(
      opened.map(({ receipt }) => receipt),
      ' ',
    ),
    parts: opened.flatMap(({ parts }) => [...parts, BREAK]),
  };
}
