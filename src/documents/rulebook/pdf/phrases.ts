// From letters to phrases: stretches of one line with no wide gap in them.
import { pictureMark } from '../reading.ts';
import type { Letter } from './drawing.ts';
import { around, type Box, height, middle, width } from './geometry.ts';

export interface Phrase extends Omit<Letter, 'turn'> {
  /** Its place in the order of drawing, which is mostly the order in which it was typed. */
  order: number;
}

export const isInk = (letter: Letter): boolean => letter.text.trim() !== '';
/** A list's bullet or number, such as "•", "3." or "(iv)". */
const MARKER = /^(?:[•◊◆◇►□◦▪■●○‣·\p{Co}]|\(?(?:\d{1,2}|[a-z]|[ivx]+)[.)])$/u;
const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}]/gu;

function isMarker(run: Letter[]): boolean {
  return run.length < 7 && MARKER.test(run.reduce((word, { text }) => word + text, '').trim());
}

/** Drops the copies of a letter that shadows, outlines and false bold draw in nearly the same place. */
export function withoutOverprints(letters: Letter[]): Letter[] {
  const seen = new Map<string, Letter[]>();
  let offset: number | undefined;
  return letters.filter((letter) => {
    const row = Math.round(letter.base / 8);
    const echoes = (other: Letter): boolean => {
      const [dx, dy] = [letter.left - other.left, Math.abs(letter.base - other.base)];
      if (Math.max(Math.abs(dx), dy, Math.abs(other.size - letter.size) * 2) > letter.size * 0.2) return false;
      // The two l's of "roll" are as close as a shadow, but level, and not at the distance of the last echo.
      return Math.abs(dx) < width(letter) * 0.55 || dy > 0.2 || Math.abs(dx - (offset ?? Infinity)) < 0.05;
    };
    const first = [row - 1, row, row + 1].map((near) => seen.get(`${near} ${letter.text}`)?.find(echoes)).find(Boolean);
    offset = first && letter.left - first.left;
    if (first) return false;
    const key = `${row} ${letter.text}`;
    if (!seen.get(key)?.push(letter)) seen.set(key, [letter]);
    return true;
  });
}

/** A line strikes letters out when it runs through their middle and ends where they end. */
export function struckOut(letters: Letter[], rules: Box[]): Set<Letter> {
  const struck = new Set<Letter>();
  for (const rule of rules.filter((box) => width(box) > height(box))) {
    const [, y] = middle(rule);
    const crossed = letters.filter(
      ({ base, size, left, right }) =>
        base - y > size * 0.17 &&
        base - y < size * 0.5 &&
        height(rule) < size * 0.2 &&
        (left + right) / 2 > rule.left &&
        (left + right) / 2 < rule.right,
    );
    const [all, size] = [around(crossed), crossed[0]?.size ?? 0];
    if (Math.abs(all.left - rule.left) < size * 0.6 && Math.abs(all.right - rule.right) < size * 0.6)
      for (const letter of crossed) struck.add(letter);
  }
  return struck;
}

/**
 * Joins letters into text: adds spaces, marks raised and lowered letters with ^ and _, and orders right-to-left text.
 */
function spell(letters: Letter[]): string {
  let text = '';
  let [last, body, raised, spaced] = [letters[0], letters[0], false, false];
  for (const letter of letters) {
    if (!isInk(letter)) {
      spaced = true;
      continue;
    }
    if (!last || !body) break;
    const gap = (letter.left - last.right) / Math.max(letter.size, last.size);
    const lift = (body.base - letter.base) / body.size;
    const small = letter.size < body.size * 0.9;
    const up =
      lift > (small ? 0.15 : 0.27) &&
      letter.size <= body.size * 1.01 &&
      !(body === letters[0] && /\p{Lu}\p{L}/u.test(body.text + letter.text) && letter.size < body.size * 0.55);
    const down = small && lift < -0.08;
    const joinsDigits = (): boolean => /\d\d/.test(text.slice(-1) + letter.text);
    const offLine = !up && !down && Math.abs(letter.base - last.base) > letter.size * 0.15;
    if (gap > (spaced ? 0.03 : 0.15) || (offLine && joinsDigits())) text += ' ';
    if (up && !raised && /[\p{L}\p{N}(+−-]/u.test(letter.text)) text += '^';
    else if (down && last === body && joinsDigits()) text += '_';
    text += letter.text;
    if (!up && !down) body = letter;
    [last, raised, spaced] = [letter, up, false];
  }
  // In order: ligatures (ﬁ), dot leaders, ordinals (1^st), and accents that were drawn apart from their letter (´e).
  text = text
    .replace(/[\ufb00-\ufdff\ufe10-\ufe19\ufe30-\ufe48\ufe70-\ufefc\u2f00-\u2fd5]/g, (joined) =>
      joined.normalize('NFKC'),
    )
    .replace(/(?: ?\.){5,}/g, ' ...')
    .replace(/(\d)\^(st|nd|rd|th)\b/g, '$1$2')
    .replace(/([´¨ˆ˜ˇ])([aeiouyncszı])/giu, (_, accent: string, letter: string) =>
      (letter.replace('ı', 'i') + '\u0301\u0308\u0302\u0303\u030c'.charAt('´¨ˆ˜ˇ'.indexOf(accent))).normalize(),
    )
    .trim();
  if ((text.match(RIGHT_TO_LEFT)?.length ?? 0) * 2 < text.length) return text;
  return (text.match(/[\p{sc=Latin}\d](?:[\p{sc=Latin}\d .,:-]*[\p{sc=Latin}\d])?|\[picture\]|./gu) ?? [])
    .reverse()
    .join('');
}

/** Puts a small picture among the letters of the line that it stands in, if there is one. */
export function setInLine(letters: Letter[], picture: Box): boolean {
  const [x, y] = middle(picture);
  const away = (letter: Letter): number => Math.max(letter.left - picture.right, picture.left - letter.right);
  const distance = (letter: Letter): number => Math.abs(middle(letter)[0] - x) + Math.abs(middle(letter)[1] - y) * 3;
  const [next] = letters
    .filter(
      (letter) =>
        isInk(letter) &&
        height(picture) < letter.size * 3.5 &&
        width(picture) < letter.size * 6 &&
        Math.abs(middle(letter)[1] - y) < letter.size * 0.7 &&
        away(letter) < letter.size * 1.2,
    )
    .sort((a, b) => distance(a) - distance(b));
  if (!next) return false;
  letters.splice(letters.indexOf(next) + (x > next.left ? 1 : 0), 0, {
    ...next,
    text: pictureMark(),
    left: x > next.left ? Math.max(picture.left, next.right) : picture.left,
    right: x > next.left ? picture.right : Math.min(picture.right, next.left),
  });
  return true;
}

export function phrasesOf(letters: Letter[], rules: Box[]): Phrase[] {
  const uprights = rules.filter((rule) => height(rule) > width(rule));
  const follows = (run: Letter[], next: Letter, most: number): boolean => {
    const last = run.findLast(isInk);
    if (!last) return false;
    const [size, gap] = [Math.max(last.size, next.size), next.left - last.right];
    if (Math.abs(last.base - next.base) > size * 0.6 || next.left < last.left - size * 0.3) return false;
    const fenced =
      gap > size * 0.15 &&
      uprights.some(
        (rule) =>
          rule.left >= last.right - 0.5 &&
          rule.right <= next.left + 0.5 &&
          rule.top < next.top &&
          rule.bottom > next.base,
      );
    return !fenced && gap < size * (isMarker(run) ? 3 : most);
  };
  const runs: { letters: Letter[]; order: number }[] = [];
  for (const letter of letters) {
    const run = runs.at(-1)?.letters;
    if (!isInk(letter)) run?.push(letter);
    else if (run && follows(run, letter, run.at(-1)?.text === ' ' && run.at(-2)?.text !== ' ' ? 1.3 : 0.85))
      run.push(letter);
    else runs.push({ letters: [letter], order: runs.length });
  }
  // Some programs draw a line's bold or raised words after all the rest.
  const joined: typeof runs = [];
  for (const run of runs.sort((a, b) => (a.letters[0]?.left ?? 0) - (b.letters[0]?.left ?? 0))) {
    const [first] = run.letters;
    const before = joined.findLast(
      (other) =>
        first &&
        Math.abs((other.letters[0]?.base ?? 0) - first.base) < first.size * 0.8 &&
        follows(other.letters, first, 0.5),
    );
    if (before) before.letters = before.letters.concat(run.letters);
    else joined.push(run);
  }
  return joined.map(({ letters: all, order }) => {
    const ink = all.filter(isInk);
    const { base = 0, size = 0 } = ink.toSorted((a, b) => a.size - b.size)[ink.length >> 1] ?? {};
    return { ...around(ink), top: base - size * 0.7, bottom: base, text: spell(all), base, size, order };
  });
}

/** Phrases that share a line, from the top down and from left to right. */
export function linesOf(phrases: Phrase[]): Phrase[][] {
  const lines: Phrase[][] = [];
  for (const phrase of phrases.toSorted((a, b) => a.base - b.base)) {
    const first = lines.at(-1)?.[0];
    if (first && phrase.base - first.base < Math.min(first.size, phrase.size) * 0.45) lines.at(-1)?.push(phrase);
    else lines.push([phrase]);
  }
  return lines.map((line) => line.sort((a, b) => a.left - b.left));
}

export function textOf(phrases: Phrase[]): string {
  return linesOf(phrases)
    .map((line) => line.map(({ text }) => text).join(' '))
    .join('\n');
}

/** Wraps finished text, such as a table or a picture's mark, as a phrase, so that it is ordered with the others. */
export function blockOf(box: Box, text: string, order: number): Phrase {
  return { ...around([box]), text, base: box.top + Math.min(height(box), 8), size: 10, order };
}
