import { expect, test } from 'vitest';
import { groupBy, median } from './lists.ts';

test('the median of an even number of values is the higher one in the middle', () => {
  expect([median([]), median([10, 9, 2]), median([4, 1, 3, 2])]).toEqual([undefined, 9, 3]);
});

test('groups and their members keep their order', () => {
  expect([...groupBy(['bee', 'ant', 'bat'], (name) => name[0])]).toEqual([
    ['b', ['bee', 'bat']],
    ['a', ['ant']],
  ]);
});
