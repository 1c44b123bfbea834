import { expect, test } from 'vitest';
import { matchTexts } from './matches.ts';

const shared = (a: string, b: string) => matchTexts(a, b).map((match) => a.slice(match.a, match.a + match.length));

test('whole lines are matched first, and then the words of the lines between', () => {
  expect(shared('Step once.\nHop two pads.\nWin.', 'Step once.\n\nHop three pads.\nWin.')).toEqual([
    'Step once.',
    'Hop',
    'pads',
    '.',
    'Win.',
  ]);
  expect(shared('駒は前に進む', '駒は横に進む').join('')).toBe('駒はに進む');
});

test('for random lists of words, the matches are true, in order, and as many as there can be', () => {
  let seed = 1;
  const next = (below: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const words = () => Array.from({ length: next(12) }, () => 'abc'[next(3)]);
  for (let round = 0; round < 300; round++) {
    const [one, other] = [words(), words()];
    const [a, b] = [`x ${one.join(' ')}`, `y ${other.join(' ')}`];
    let longest = Array(other.length + 1).fill(0);
    for (const word of one) {
      const row = [0];
      for (const [at, each] of other.entries())
        row.push(each === word ? longest[at] + 1 : Math.max(row[at], longest[at + 1]));
      longest = row;
    }
    const matches = matchTexts(a, b);
    expect(matches).toHaveLength(longest.at(-1));
    for (const [at, match] of matches.entries()) {
      expect(a[match.a]).toBe(b[match.b]);
      expect(at === 0 || (match.a > matches[at - 1].a && match.b > matches[at - 1].b)).toBe(true);
    }
  }
});

test('a stretch that is shuffled beyond recognition is given up, and the lines around it are not', () => {
  const words = Array.from({ length: 3000 }, (_, at) => `w${at}`);
  expect(shared(`Begin.\n${words.join(' ')}\nEnd.`, `Begin.\n${words.toReversed().join(' ')}\nEnd.`)).toEqual([
    'Begin.',
    'End.',
  ]);
});
