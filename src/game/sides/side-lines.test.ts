import { expect, test } from 'vitest';
import { readSideLines } from './side-lines.ts';

const TYPES: any[] = ['hen', 'fox', '2 of cups', 'big, bad wolf'].map((name) => ({ name }));
const counts = (typed: string) => readSideLines(typed, TYPES).map(([, count]) => count);

test.each([
  ['6 hen\n\nfox', [6, 1, 0, 0]],
  ['6 Hens, 2 foxes', [6, 2, 0, 0]],
  ['- 6x hen\nfox x2\nhen: 1\nfox (1)', [7, 3, 0, 0]],
  ['2 of cups\n３ × 2 of cups\n2 big, bad wolf', [0, 0, 4, 2]],
])('%j', (typed, wanted) => {
  expect(counts(typed)).toEqual(wanted);
});

test('a line that names no type is quoted, with the types to choose from', () => {
  expect(() => counts('6 hen\n2 geese')).toThrow(/"2 geese" names no piece type.*Choose from: hen, fox/);
});
