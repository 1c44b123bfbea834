// The pages of a rulebook that a model reads, and how their text becomes the rules.
import { cleanText } from '../text.ts';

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
  /** Why the last try at reading it failed. */
  failure: string;
}

export function isNeeded({ need }: PageSource): boolean {
  return need !== 'none';
}

/** Text, and the ids of pages, in the order of the rules. */
export type Layout = (string | number)[];

/** In the order of the rules, each page once. */
export function inOrder(layout: Layout, pages: Page[]): Page[] {
  return pages.toSorted((a, b) => layout.indexOf(a.id) - layout.indexOf(b.id));
}

export function assemble(layout: Layout, pages: Page[]): string {
  const texts = new Map(pages.map(({ id, text, offline }) => [id, text ?? offline]));
  const whole = layout.map((part) => (typeof part === 'string' ? part : (texts.get(part) ?? ''))).join('');
  return cleanText(whole).replace(/\n{3,}/g, '\n\n');
}

export function countUnreadable(text: string | null): number {
  return (text ?? '').split(UNREADABLE).length - 1;
}

/** Puts `text` in place of `old`, and keeps what was written around it. Undefined if `old` has been edited. */
export function replaceInRules(rules: string, old: string, text: string): string | undefined {
  if (!old) return [text, rules].filter(Boolean).join('\n\n');
  return rules.includes(old) ? rules.replace(old, () => text) : undefined;
}
