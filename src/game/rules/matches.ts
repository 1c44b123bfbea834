// Finds what two texts have in common: whole lines first, and then words in the lines that are left.
import { diffArrays } from 'diff';

/** The same characters stand at `a` in the first text and at `b` in the second. */
export interface Match {
  a: number;
  b: number;
  length: number;
}

interface Token {
  text: string;
  at: number;
}

const LINE = /\S(?:.*\S)?/g;
/** Chinese and Japanese have no spaces, so each of their characters counts as a word. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}]+|\S/gu;
/** Stretches that need more edits than this count as having nothing in common, which bounds the time. */
const MOST_EDITS = 1000;

function tokensOf(text: string, pattern: RegExp, from = 0, to = text.length): Token[] {
  return [...text.slice(from, to).matchAll(pattern)].map((found) => ({ text: found[0], at: from + found.index }));
}

function sharedWith(tokens: Token[], others: Token[]): Token[] {
  const known = new Set(others.map(({ text }) => text));
  return tokens.filter(({ text }) => known.has(text));
}

/** The longest common subsequence. Tokens that only one list has are left out first, so that they cost no edits. */
function matchTokens(first: Token[], second: Token[]): Match[] {
  const [a, b] = [sharedWith(first, second), sharedWith(second, first)];
  const comparator = (one: Token, other: Token): boolean => one.text === other.text;
  const changes = diffArrays(a, b, { comparator, maxEditLength: MOST_EDITS });
  if (!changes) return [];
  const unmatched = new Set(changes.flatMap(({ added, removed, value }) => (added || removed ? value : [])));
  const [ones = [], others = []] = [a, b].map((tokens) => tokens.filter((token) => !unmatched.has(token)));
  return ones.map(({ text, at }, index) => ({ a: at, b: others[index]?.at ?? 0, length: text.length }));
}

/** The matches come in the order of both texts. None begins or ends with white space. */
export function matchTexts(first: string, second: string): Match[] {
  const lines = matchTokens(tokensOf(first, LINE), tokensOf(second, LINE));
  const end = { a: first.length, b: second.length, length: 0 };
  return [...lines, end].flatMap((line, at) => {
    const { a, b, length } = lines[at - 1] ?? { a: 0, b: 0, length: 0 };
    const words = matchTokens(tokensOf(first, WORD, a + length, line.a), tokensOf(second, WORD, b + length, line.b));
    return line === end ? words : [...words, line];
  });
}
