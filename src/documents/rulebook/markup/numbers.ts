import { lookUp } from '../../../game/lists.ts';

const ROMAN_DIGITS = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix'];
const TENFOLD: Record<string, string> = { i: 'x', v: 'l', x: 'c', l: 'd', c: 'm' };

function roman(number: number): string {
  const tens = number < 10 ? '' : roman(Math.floor(number / 10)).replace(/./g, (sign) => TENFOLD[sign] ?? '');
  return tens + ROMAN_DIGITS[number % 10];
}

const letter = (number: number): string => String.fromCharCode(97 + ((number - 1) % 26));
const letters = (number: number): string => (number > 0 ? letters(Math.floor((number - 1) / 26)) + letter(number) : '');
const doubled = (number: number): string => letter(number).repeat(Math.ceil(number / 26));
const upper = (write: (number: number) => string) => (number: number) => write(number).toUpperCase();
const padded = (number: number): string => String(number).padStart(2, '0');
const oneOf = (signs: string) => (number: number) => signs[number - 1] ?? String(number);

const ENDINGS: Record<string, string> = { one: 'st', two: 'nd', few: 'rd' };
const ordinal = (number: number): string =>
  number + (ENDINGS[new Intl.PluralRules('en', { type: 'ordinal' }).select(number)] ?? 'th');

/** Each way of counting, under its names in Word, OpenDocument and HTML. After z, Word goes aa, bb; the others aa, ab. */
const FORMATS: Record<string, (number: number) => string> = {
  'decimal 1 decimalHalfWidth decimalFullWidth': String,
  'decimalZero decimal-leading-zero': padded,
  'a lower-alpha lower-latin': letters,
  'A upper-alpha upper-latin': upper(letters),
  lowerLetter: doubled,
  upperLetter: upper(doubled),
  'i lowerRoman lower-roman': roman,
  'I upperRoman upper-roman': upper(roman),
  ordinal,
  decimalEnclosedCircle: oneOf('①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳'),
  russianLower: oneOf('абвгдежзиклмнопрстуфхцчшщыэюя'),
  'lower-greek': oneOf('αβγδεζηθικλμνξοπρστυφχψω'),
};

/** Writes a list item's number. An unknown format is written in digits, and the receipt says so. */
export function writeNumber(number: number, format: string, collector: { tell(about: 'numbers'): void }): string {
  if (format === 'none' || format === '') return '';
  const write = lookUp(FORMATS, format);
  if (!write) collector.tell('numbers');
  return write && number > 0 && number < 4000 ? write(number) : String(number);
}
