// The one place where people's and models' text is made safe for Discord, and made to fit.
import { clip, listSome } from '../../game/text.ts';
import { hasIsolates, isolate, MENDING, mendIsolates } from './isolates.ts';

/**
 * A backslash does not stop a pipe from closing a spoiler, so pipes become a look-alike. The colon of an address is
 * escaped so that it is no link, inside which the other backslashes would show.
 */
export function escapeText(text: string): string {
  const escaped = text
    .toWellFormed()
    .replaceAll('|', '∣')
    .replace(/[\\`*_~[\]<>#@]|:(?=\/\/)/g, '\\$&')
    .replace(/^([ \t]{0,32})-/gm, '$1\\-')
    .replace(/^([ \t]{0,32}\d{1,9})\./gm, '$1\\.');
  return isolate(escaped);
}

export function bold(text: string): string {
  return `**${escapeText(text)}**`;
}

/**
 * Discord allows a message's embeds 6,000 characters, and fails above an undocumented size in bytes, for which 8,000
 * is safe. A weight of 24,000 keeps to both: each character weighs 4 a UTF-16 unit or 3 a byte, whichever is more.
 */
export const WEIGHT_PER_CHARACTER = 4;
export const EMBEDS_WEIGHT = 24_000;
export const DESCRIPTION_WEIGHT = 4096 * WEIGHT_PER_CHARACTER;
export const CONTENT_WEIGHT = 2000 * WEIGHT_PER_CHARACTER;

export function weigh(text: string): number {
  let weight = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    weight += code < 0x80 ? 4 : code < 0x800 ? 6 : code < 0x10000 ? 9 : 12;
  }
  return weight;
}

/** The smallest parts that escaped text can be cut into: a character, with its backslash if it has one. */
function atoms(escaped: string): string[] {
  return escaped.match(/\\?./gsu) ?? [];
}

function take(parts: string[], weight: number): string[] {
  let left = weight;
  const end = parts.findIndex((part) => {
    left -= weigh(part);
    return left < 0;
  });
  return end < 0 ? parts : parts.slice(0, end);
}

/** The weight to keep free for the isolates that a cut may break. */
function mendingWeight(escaped: string): number {
  return hasIsolates(escaped) ? weigh(MENDING) : 0;
}

/** Cuts escaped text to a weight, and marks the cut. */
export function fit(escaped: string, weight: number): string {
  if (weigh(escaped) <= weight) return escaped;
  const kept = take(atoms(escaped.slice(0, weight)), weight - weigh('…') - mendingWeight(escaped));
  return mendIsolates(`${kept.join('').trimEnd()}…`);
}

/** Like `fit`, but keeps the end too, which is where thinking comes to its point. */
export function fitEnds(escaped: string, weight: number): string {
  if (weigh(escaped) <= weight) return escaped;
  const gap = ' … ';
  const half = (weight - weigh(gap) - mendingWeight(escaped)) / 2;
  const parts = atoms(escaped);
  const head = take(parts, half).join('');
  const tail = take(parts.reverse(), half).reverse().join('');
  return mendIsolates(`${head.trimEnd()}${gap}${tail.trimStart()}`.trim());
}

/** Escapes text, and cuts it to about `characters`. */
export function excerpt(text: string, characters: number): string {
  return fit(escapeText(text), characters * WEIGHT_PER_CHARACTER);
}

/** Lists names as in "a, b and 3 more", escaped. */
export function nameList(things: { name: string }[]): string {
  return excerpt(
    listSome(
      things.map(({ name }) => clip(name, 40)),
      8,
    ),
    400,
  );
}

/** Splits escaped text into pages, at a line end or a space where one is near. Nothing is dropped. */
export function paginate(escaped: string, weight: number): string[] {
  const parts = atoms(escaped);
  const room = weight - mendingWeight(escaped);
  const pages: string[] = [];
  for (let at = 0; at < parts.length; ) {
    let page = take(parts.slice(at, at + room), room);
    if (at + page.length < parts.length) {
      const end = [page.lastIndexOf('\n'), page.lastIndexOf(' ')].find((index) => index > page.length * 0.7);
      if (end) page = page.slice(0, end + 1);
    }
    pages.push(mendIsolates(page.join('')));
    at += page.length;
  }
  return pages;
}
