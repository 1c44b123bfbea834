// Puts a page's phrases in reading order, by cutting it into columns and bands along its white space.
import { around } from './geometry.ts';
import { linesOf, type Phrase, textOf } from './phrases.ts';
import { openTable } from './tables.ts';

const isLong = ({ text }: Phrase): boolean =>
  text.length > 24 || /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{10}/u.test(text);
const isTable = ({ text }: Phrase): boolean => text.startsWith('| ');
const share = (phrases: Phrase[], test: (phrase: Phrase) => boolean): number =>
  phrases.filter(test).length / phrases.length;

function guttersOf(phrases: Phrase[]): number[] {
  const gutters: number[] = [];
  let edge: number | undefined;
  for (const { left, right } of phrases.toSorted((a, b) => a.left - b.left)) {
    if (edge !== undefined && left - edge > 3) gutters.push((left + edge) / 2);
    edge = Math.max(edge ?? right, right);
  }
  return gutters;
}

function bandsOf(phrases: Phrase[]): Phrase[][] {
  const bands: Phrase[][] = [];
  let edge = -Infinity;
  for (const phrase of phrases.toSorted((a, b) => a.top - b.top)) {
    if (phrase.top > edge) bands.push([]);
    bands.at(-1)?.push(phrase);
    edge = Math.max(edge, phrase.bottom);
  }
  return bands;
}

function sidesOf(phrases: Phrase[], x: number): [left: Phrase[], right: Phrase[]] {
  return [phrases.filter(({ left }) => left < x), phrases.filter(({ left }) => left > x)];
}

/** Whether the gutter at `x` parts columns that are read one after the other, and not the cells of rows. */
function partsColumns(phrases: Phrase[], x: number): boolean {
  const [left, right] = sidesOf(phrases, x);
  const drawn = phrases.filter(({ order }) => order >= 0).sort((a, b) => a.order - b.order);
  const crossings = drawn.filter((phrase, at) => phrase.left < x !== (drawn[at - 1] ?? phrase).left < x).length;
  const [few, many] = left.length < right.length ? [left, right] : [right, left];
  const level = share(few, (phrase) => many.some(({ base }) => Math.abs(base - phrase.base) < 1));
  const lines = linesOf(phrases).length;
  if (lines < 2) return false;
  if (
    crossings <= 2 &&
    (level < 0.75 || (share(left, isLong) > 0.4 && (share(right, isLong) > 0.2 || left.length > right.length)))
  )
    return true;
  // Whatever the order of drawing, prose shows by its long lines that carry on from the line above.
  const isProse = (side: Phrase[]): boolean =>
    side.length > 2 && share(side, isLong) > 0.6 && share(side, ({ text }) => /^[\p{Ll}\p{Lo}]/u.test(text)) > 0.25;
  return isProse(left) && isProse(right) && (crossings > lines * 1.4 || crossings < lines / 4 || level < 0.75);
}

function readGroup(phrases: Phrase[]): string {
  const gutters = guttersOf(phrases);
  const x = gutters.find((gutter) => partsColumns(phrases, gutter)) ?? (phrases.some(isTable) ? gutters[0] : undefined);
  if (x !== undefined) return sidesOf(phrases, x).map(inReadingOrder).join('\n');
  if (gutters.length > 0) return openTable(phrases, gutters) ?? textOf(phrases);
  // Nothing parts these cleanly, as when text flows round a picture. The order of drawing is then the best guide.
  if (linesOf(phrases).length < 4) return textOf(phrases);
  return phrases
    .toSorted((a, b) => a.order - b.order)
    .map(
      (phrase, at, all) =>
        (at === 0 ? '' : Math.abs((all[at - 1]?.base ?? 0) - phrase.base) < 1 && !isTable(phrase) ? ' ' : '\n') +
        phrase.text,
    )
    .join('');
}

export function inReadingOrder(phrases: Phrase[]): string {
  const gutters = guttersOf(phrases);
  if (gutters.some((x) => partsColumns(phrases, x) && bandsOf(phrases.filter(({ left }) => left > x)).length > 5))
    return readGroup(phrases);
  const groups: Phrase[][] = [];
  for (const band of bandsOf(phrases)) {
    const group = groups.at(-1) ?? [];
    const both = [...group, ...band];
    const [had, has] = [guttersOf(group), guttersOf(both)];
    const gap = (around(band).top - around(group).bottom) / (band[0]?.size ?? 1);
    const columns = has.some((x) => partsColumns(both, x));
    const alone = guttersOf(band).length === 0;
    const fits = has.length >= had.length - (alone ? 0 : 1) && gap < (alone ? 1.3 : 3.5);
    if (had.length > 0 && has.length > 0 && (fits || (columns && gap < 3.5))) group.push(...band);
    else groups.push(band);
  }
  return groups.map(readGroup).join('\n');
}
