// Mends hyphenation and detects junk, once the text is in reading order.
import { pictureMark } from '../reading.ts';
import { WRAP } from './tables.ts';

/** Parts that mostly keep their hyphen in English, for when the book itself does not show how a word is spelt. */
const FIRST_PARTS =
  /^(?:self|non|half|well|all|one|two|three|four|five|six|seven|eight|nine|twenty|thirty|face|left|right|first|second|third|double|single|cross)$/;
const LAST_PARTS = /^(?:up|down|off|sided|based|player|handed|shaped|game|turn|range|level|point|only|free)$/;

/** Joins the words that a line's end splits. `book` is the whole text, whose own spelling decides where it can. */
export function wordJoiner(book: string): (text: string) => string {
  const whole = book.toLowerCase().replace(/[\p{L}]+[-\u00ad\u2010][\n\v]\p{L}+/gu, ' ');
  const words = new Set(whole.match(/\p{L}+/gu));
  const compounds = new Set(whole.match(/\p{L}+(?:-\p{L}+)+/gu));
  const join = (all: string, chain: string, head: string, hyphen: string, tail: string): string => {
    const [a, b] = [head.toLowerCase(), tail.toLowerCase()];
    const kept = `${chain}${head}-${tail}`;
    if (/\d/.test(head + tail) || compounds.has(`${a}-${b}`)) return kept;
    if (words.has(a + b)) return chain + head + tail;
    if (/^(?:and|or|und|oder)$/.test(b)) return all;
    const capital = /^\p{Lu}/u.test(tail) && head !== head.toUpperCase();
    const known = a.length > 3 && b.length > 3 && words.has(a) && words.has(b);
    const compound =
      chain || a.length === 1 || capital || FIRST_PARTS.test(a) || LAST_PARTS.test(b) || (known && hyphen !== '\u00ad');
    return compound ? kept : chain + head + tail;
  };
  return (text) =>
    text
      .replace(/(?<![\p{L}\d])((?:[\p{L}\d]+-){0,4})([\p{L}\d]+)([-\u00ad\u2010])[\n\v]([\p{L}\d]+)/gu, join)
      .replace(/(\d–)[\n\v](?=\d)/g, '$1')
      .replaceAll('\u00ad', '-')
      .replaceAll(WRAP, ' ');
}

const UNREADABLE = /[\p{Co}\p{Cn}\ufffd]|[^\P{Cc}\n\v]/gu;

/**
 * Whether text is junk. A font with no Unicode map gives control codes, private signs or letters that spell nothing.
 */
export function isJunk(text: string): boolean {
  const plain = text.replaceAll(pictureMark(), '').replace(/[\s|]|\.{3,}|_{3,}/g, '');
  const count = (pattern: RegExp): number => plain.match(pattern)?.length ?? 0;
  if (plain.length < 8) return false;
  if (count(UNREADABLE) > plain.length * 0.3 || count(/[!"#$%&'<>@\\^`{}~¡-¿]/g) > plain.length * 0.3) return true;
  if (plain.length > 30 && count(/[À-ÿ]/g) > plain.length * 0.6) return true;
  const words = text.replaceAll(pictureMark(), '').match(/[\p{sc=Latin}]{4,}/gu) ?? [];
  const odd = words.filter((word) => !/[aeiouy\P{ASCII}]/iu.test(word) || /[b-df-hj-np-tv-xz]{7}/i.test(word));
  return words.length > 5 && odd.length > words.length * 0.3;
}

/**
 * Whether text has a letter-spaced heading, such as "W AT E R"; the letters along a board that is set in a font; or rows
 * of numbers that were not seen as a table.
 */
export function looksJumbled(text: string): boolean {
  if (/(?<!\S)(?:\p{Lu}{1,2} ){3}\p{Lu}{1,2}(?!\S)/u.test(text)) return true;
  if (/(?<!\S)a b c d(?!\S)/.test(text)) return true;
  const isRow = (line: string): boolean => {
    const numbers = line.match(/(?<!\S)\d+(?!\S)/g)?.length ?? 0;
    return !line.startsWith('| ') && numbers > 3 && numbers * 3 >= line.split(' ').length;
  };
  return text.split('\n').filter(isRow).length > 1;
}

/** Gives signs that have no letter a visible stand-in. One that starts a line is a bullet. */
export function markSigns(text: string): string {
  return text.replace(/^[\uf000-\uf0ff](?= )/gm, '•').replace(UNREADABLE, '\ufffd');
}
