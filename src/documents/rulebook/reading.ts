// What the reader of every kind of document gives back.
import { LIMITS } from '../../game/limits.ts';
import type { PageSource } from '../../game/pages/page.ts';
import { listSome, plural } from '../../game/text.ts';

/** A page or a picture that a model can be asked to read. */
export interface Unread extends PageSource {
  /** A picture's own file, if the document holds it. */
  image?: Uint8Array;
}

export interface Reading {
  text: string;
  /** 0 for a kind of file that has no pages of its own. */
  pages: number;
  /** The page of each picture, or 0 where that is not known. */
  pictures: number[];
  /** Whole sentences for the receipt, about what was left out or may be wrong. */
  notes: string[];
  /** The text again, cut where a model could do better. A picture that is used twice is one object. */
  parts: (string | Unread)[];
  /** The text is of no use, since the file's fonts do not say which letters they draw. */
  isJunk?: boolean;
}

type OtherFormat = 'spreadsheet' | 'slides' | 'apple' | 'e-book' | 'zip';
export type Failure = 'locked' | 'damaged' | 'too-long' | 'too-heavy' | OtherFormat;

/** Past this a text is over the limit however its characters are counted, so there is no need to read on. */
export const MOST_TEXT_LENGTH = LIMITS.rules * 2;

/** Stands in the text where a picture stood. `words` are what its author gave as its description, if any. */
export function pictureMark(words = ''): string {
  return words ? `[picture: ${words}]` : '[picture]';
}

export function hasWords(text: string): boolean {
  return text.replace(/\[picture(?:: [^\]]*)?\]/g, '').trim() !== '';
}

export function onPages(pages: number[]): string {
  return `page${pages.length > 1 ? 's' : ''} ${listSome(pages.map(String), 20)}`;
}

export function describePictures(pictures: number[]): string {
  if (pictures.length === 0) return '';
  const where = pictures.includes(0) ? '' : ` (${onPages([...new Set(pictures)])})`;
  const [are, they] = pictures.length === 1 ? ['is', 'it shows'] : ['are', 'they show'];
  return `${plural(pictures.length, 'picture')}${where} ${are} marked [picture] and not read. Put any rule that ${they} into words.`;
}
