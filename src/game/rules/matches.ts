// Finds what two texts have in common: whole lines first, and then words in the lines that are left.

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

/** A way through both lists. It has passed `x` tokens of the first, and `matches` links back through its pairs. */
interface Path {
  x: number;
  matches?: { match: Match; earlier: Path['matches'] };
}

/** The longest common subsequence, by Myers's algorithm. A path on diagonal `k` has passed `x - k` tokens of `second`. */
function matchTokens(first: Token[], second: Token[]): Match[] {
  const [a, b] = [sharedWith(first, second), sharedWith(second, first)];
  const furthest = new Map<number, Path>();
  for (let edits = 0; edits <= MOST_EDITS; edits++) {
    for (let k = -edits; k <= edits; k += 2) {
      const [above, left] = [furthest.get(k + 1) ?? { x: 0 }, furthest.get(k - 1)];
      let { x, matches } = left && left.x >= above.x ? { ...left, x: left.x + 1 } : above;
      for (let one = a[x], other = b[x - k]; one && one.text === other?.text; one = a[++x], other = b[x - k])
        matches = { match: { a: one.at, b: other.at, length: one.text.length }, earlier: matches };
      furthest.set(k, { x, matches });
      if (x < a.length || x - k < b.length) continue;
      const found: Match[] = [];
      for (; matches; matches = matches.earlier) found.push(matches.match);
      return found.reverse();
    }
  }
  return [];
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
