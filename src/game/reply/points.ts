// Reads the value of a line that should hold a point.

import type { Pair } from '../prompt/scale.ts';
import { UNSPACED } from './labels.ts';

export type Pointed = Pair | 'lost' | 'off' | 'stay' | null;

const LONGEST = 200;
const NUMBER = String.raw`-?\d+(?:\.\d+)?`;
const LETTER = String.raw`(?!${UNSPACED})\p{L}`;
/** Digits that touch a letter are a square's name, such as e2, and not a number. */
const LONE_NUMBER = new RegExp(String.raw`(?<!${LETTER}|[\d.])${NUMBER}(?=px|(?!${LETTER})[^\d.]|\.(?!\d)|$)`, 'gu');
const NAMED = new RegExp(String.raw`(?<![a-z])([xy])1?["'\s]{0,3}[=:]["'\s]{0,3}(${NUMBER})`, 'g');
const REMARK = /\([^()]*\p{L}{3}[^()]*\)/gu;

function namedPair(text: string): Pair | null {
  const named = [...text.matchAll(NAMED)];
  const [x, y] = ['x', 'y'].map((axis) => named.find(([, name]) => name === axis)?.[2]);
  return named.length === 2 && x && y ? { numbers: [Number(x), Number(y)], order: 'xy' } : null;
}

function barePair(text: string): Pair | null {
  const [first, second, third] = text.match(LONE_NUMBER) ?? [];
  // A box, a path and a list of guesses all have more than two numbers, and choosing among them would be a guess.
  return first && second && !third ? { numbers: [Number(first), Number(second)] } : null;
}

/** Returns null if the value cannot be read for certain. */
export function readPoint(value: string): Pointed {
  if (value.length > LONGEST) return null;
  const text = value
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[*_`~\\]/g, '')
    .replace(/[−–]/g, '-');
  const word = /^[\s"'“‘([{<]*(lost|off|stay)s?\b/.exec(text)?.[1];
  if (word) return word as Pointed;
  if (text.includes('%')) return null;
  const named = namedPair(text);
  // Molmo's own form, as in <point x="61.5" y="40.2">, is in hundredths whatever it was asked for.
  if (named && /<points? /.test(text) && named.numbers.every((number) => number <= 100))
    return { ...named, outOf: 100 };
  return named ?? barePair(text) ?? barePair(text.replace(REMARK, ''));
}

const MOST_POINTS = 24;
/** Between the points of a path: a semicolon, an arrow, "then", or the comma of a JSON list of pairs or objects. */
const BETWEEN_POINTS = /[;；→]|[-=]>|\bthen\b|(?<=[\]}]),(?= ?[[{])/i;

/** Reads a value that may hold several points. If any part of it is not a point, it is read as one value. */
export function readPoints(value: string): Pointed[] {
  const parts = value.split(BETWEEN_POINTS, MOST_POINTS + 1);
  const points = parts.length > MOST_POINTS ? [] : parts.filter((part) => /[\p{L}\d]/u.test(part)).map(readPoint);
  const isPath = points.length > 1 && points.every((point) => point && typeof point === 'object');
  return isPath ? points : [readPoint(value)];
}

const LONGEST_LIST = 4000;
/** As in "stack of 2", "(2 stacked)" or "x2". */
const COUNT =
  /\(?(?:stack(?:ed)?(?: of)?:? (\d{1,2})|(\d{1,2}) (?:stacked|high|pieces)|(?<=[\d)\]] ?)[x×] ?(\d{1,2})\b(?! ?[=:,] ?\d))\)?/i;
/** Between the spots of a list: what is between the points of a path, the end of a bracket, or "and". */
const BETWEEN_SPOTS = /[;；]|\band\b|(?<=[\])}\d])[\s,]*(?=[[({]\s*(?:-?\d+(?:\.\d+)?\s*,|["']?[xy]\b))/i;

/** Reads the value of a list's line: one point or several, or boxes. `count` is given for a stack. */
export function readSpots(value: string): (Pair & { count?: number })[] {
  if (value.length > LONGEST_LIST) return [];
  return value.split(BETWEEN_SPOTS).flatMap((whole) => {
    const [words = '', ...counts] = COUNT.exec(whole) ?? [];
    const [part, count] = [whole.replace(words, ''), Number(counts.find(Boolean)) || undefined];
    const point = readPoint(part);
    if (point && typeof point === 'object') return { ...point, count };
    const [left = 0, top = 0, right = 0, bottom = 0, ...more] = (part.match(LONE_NUMBER) ?? []).map(Number);
    // Four numbers in one bracket are a box. With no bracket they could as well be two points.
    const isBox = /[[(]/.test(part) && right > left && bottom > top && more.length === 0;
    return isBox ? { numbers: [(left + right) / 2, (top + bottom) / 2], count } : [];
  });
}
