import { expect, test } from 'vitest';
import { namePieces } from './pieces.ts';

test.each([
  [1, [], ['scout']],
  [2, [], ['scout 1', 'scout 2']],
  [1, ['Scout'], ['scout 2']],
  [2, ['scout 1', 'SCOUT 7', 'scout master'], ['scout 8', 'scout 9']],
])('%i scouts beside %j are %j', (count, taken, names) => {
  expect(namePieces('scout', count, taken)).toEqual(names);
});
