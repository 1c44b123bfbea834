// What the readers of Word, OpenDocument and HTML share: how text is written down, and what the person is told.
import dingbats from 'dingbat-to-unicode';
import { oneLine } from '../../../game/text.ts';
import { pictureMark, type Reading } from '../reading.ts';
import { type PictureFile, PictureParts } from './picture-parts.ts';

export interface TextStyle {
  struck?: boolean;
  hidden?: boolean;
  script?: 'super' | 'sub';
  font?: string;
}

export interface Block {
  text: string;
  /** List items follow one another with no blank line. */
  item?: boolean;
}

// These Unicode noncharacters mark where a superscript or subscript opens and closes. They are replaced only at the
// end, because one exponent may come in several runs.
const SCRIPTS = { super: ['\ufdd0', '\ufdd1'], sub: ['\ufdd2', '\ufdd3'] } as const;
/** Marks struck-out text that held a space, so that the words on either side do not run together. */
const GAP = '\ufdd4';

const NOTES = {
  struck: 'Struck-out text was left out.',
  hidden: 'Hidden text was left out.',
  tracked: 'Tracked changes were read as if accepted.',
  symbol: 'Some symbols have no letter, and are marked [symbol]. Put them into words.',
  numbers: 'Some list numbers may differ from those on the page. Check them.',
  embedded: 'Part of the text is in another file, which was not read.',
  styles: 'The page has styles in another file, so text that those hide or strike out was kept.',
};

/** Brackets whatever is more than one number or letter. */
export function grouped(text: string): string {
  return /^(?:\d+(?:\.\d+)?|\p{L}|\([^()]*\))$/u.test(text) ? text : `(${text})`;
}

export function scripted(text: string, script: TextStyle['script']): string {
  return script && text ? SCRIPTS[script].join(text) : text;
}

/** A fraction is often typed as a raised number over a lowered one, which is no power. */
function writeFractions(text: string): string {
  return text.replace(/(\d?)\ufdd0(\d+)\ufdd1[/⁄]\ufdd2(\d+)\ufdd3/g, (_, whole: string, top: string, bottom: string) =>
    `${whole} ${top}/${bottom}`.trim(),
  );
}

function writeScripts(text: string): string {
  const innermost = /([\ufdd0\ufdd2])([^\ufdd0-\ufdd3]*)[\ufdd1\ufdd3]/g;
  const written = text.replace(innermost, (whole: string, opening: string, inside: string, at: number) => {
    const words = inside.trim();
    const isRaised = opening === SCRIPTS.super[0];
    const isOrdinal = isRaised && /\d/.test(text[at - 1] ?? '') && /^(?:st|nd|rd|th|er|re|ème)$/i.test(words);
    if (isOrdinal || /^[®™©°ºª*†‡.,]*$/.test(words)) return inside;
    const runsOn = inside.endsWith(words) && /[\p{L}\p{N}]/u.test(text[at + whole.length] ?? '');
    return `${isRaised ? '^' : '_'}${runsOn ? `(${words})` : grouped(words)}${/\s$/.test(inside) ? ' ' : ''}`;
  });
  return written === text ? text : writeScripts(written);
}

export function isBlank(text: string): boolean {
  return !/[^\s\ufdd0-\ufdd4]/.test(text);
}

export function joinBlocks(blocks: Block[]): string {
  return blocks
    .filter(({ text }) => !isBlank(text))
    .map(({ text, item }, at, all) => (at === 0 ? '' : item && all[at - 1]?.item ? '\n' : '\n\n') + text.trimEnd())
    .join('');
}

/** An item whose words were all left out goes with them. The items after it keep their numbers. */
export function listItem(label: string, depth: number, text: string): Block {
  return { text: isBlank(text) ? '' : `${'  '.repeat(depth)}${label} ${text.trim()}`, item: true };
}

/** Collects a document's footnotes, pictures and pages as it is read, with the notes for its receipt. */
export class TextCollector {
  page = 1;
  /** Whether the file records where its pages ended when it was saved. */
  hasPages = false;
  private readonly pictures: number[] = [];
  private readonly parts = new PictureParts();
  private readonly footnotes: string[] = [];
  private readonly notes = new Set<string>();

  tell(about: keyof typeof NOTES): void {
    this.notes.add(NOTES[about]);
  }

  turnPage(): string {
    this.page++;
    this.hasPages = true;
    return '';
  }

  write(text: string, { struck, hidden, script, font }: TextStyle): string {
    if (!struck && !hidden) return scripted(this.letters(text, font), script);
    if (text.trim()) this.tell(hidden ? 'hidden' : 'struck');
    return !hidden && /\s/.test(text) ? GAP : '';
  }

  /** Symbol fonts draw their own signs in the places of letters, or of the private characters above U+F000. */
  private letters(text: string, font = ''): string {
    const isSymbolic = /^(?:symbol|webdings|wingdings(?: [23])?)$/i.test(font);
    return text.replace(isSymbolic ? /[!-~¡-ÿ\p{Co}]/gu : /\p{Co}/gu, (sign) => {
      const known = isSymbolic && dingbats.codePoint(font, sign.charCodeAt(0) % 0xf000)?.string;
      if (!known) this.tell('symbol');
      return known || '[symbol]';
    });
  }

  picture(description: string | undefined, look: TextStyle, file?: PictureFile): string {
    if (look.hidden) return this.write(pictureMark(), look);
    this.pictures.push(this.page);
    // Word makes up descriptions of its own, and other programs give the name of the file.
    const isMadeUp = /automatically generated|AI-generated|\.(?:png|jpe?g|gif|svg|webp|bmp)$/i.test(description ?? '');
    return this.parts.add(pictureMark(isMadeUp ? '' : oneLine(description ?? '').replace(/[[\]]/g, '')), file);
  }

  footnote(text: string): string {
    const mark = `[note ${this.footnotes.length + 1}]`;
    this.footnotes.push(`${mark} ${text.trim()}`);
    return mark;
  }

  /** Reads a row's cells, each from the same page. A page break in a row is recorded in every cell, but counts once. */
  sideBySide<Cell, Result>(cells: Cell[], read: (cell: Cell) => Result): Result[] {
    const first = this.page;
    let last = first;
    const results = cells.map((cell) => {
      this.page = first;
      const result = read(cell);
      last = Math.max(last, this.page);
      return result;
    });
    this.page = last;
    return results;
  }

  finish(blocks: Block[]): Reading {
    const whole = [joinBlocks(blocks), ...this.footnotes].join('\n\n');
    const joined = whole.replace(/\ufdd1\ufdd0|\ufdd3\ufdd2/g, '');
    const text = writeScripts(writeFractions(joined))
      .replace(/(?<=[\p{L}\p{N}])\ufdd4+(?=[\p{L}\p{N}])|\u00a0/gu, ' ')
      .replace(/[\ufdd0-\ufdd4]|\u00ad|\u200b/g, '')
      .replace(/\u2011/g, '-')
      .replace(/(?<![ \t])[ \t]+$/gm, '')
      .replace(/\n{3,}/g, '\n\n');
    const pictures = this.pictures.map((page) => (this.hasPages ? page : 0));
    return { ...this.parts.cut(text), pages: this.hasPages ? this.page : 0, pictures, notes: [...this.notes] };
  }
}
