// The pages of a rulebook that a model reads.

export const UNREADABLE = '[unreadable]';

/** Why reading offline is not enough. A page of a PDF with `none` may still hold a diagram that was not noticed. */
export type Need = 'photo' | 'scan' | 'junk' | 'picture' | 'layout' | 'none';

export interface PageSource {
  /** A photo of paper, a page of a PDF, or one picture from a document whose text is kept as it was read. */
  kind: 'photo' | 'page' | 'picture';
  /** Its number in its file. A photo has none, since photos can be put in another order. */
  number: number;
  need: Need;
  /** What stands for it in the rules until it is read. */
  offline: string;
  /** The words around a picture. */
  around: string;
}

export interface NewPage extends PageSource {
  jpeg: Buffer;
}

export interface Page extends PageSource {
  id: number;
  /** What a model read or the manager typed. It is null until then, and empty for mere decoration. */
  text: string | null;
  /** Whether a person may have typed that text. */
  isCorrected: boolean;
  /** Why the last try at reading it failed. */
  failure: string;
}

export function isNeeded({ need }: PageSource): boolean {
  return need !== 'none';
}

export function countUnreadable(text: string | null): number {
  return (text ?? '').split(UNREADABLE).length - 1;
}
