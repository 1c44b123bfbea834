import { expect, test } from 'vitest';
import { findExample, listExamples } from './examples.ts';

test.each(listExamples())('$id says how to play, and needs no piece to be marked', ({ blueprint }) => {
  expect(blueprint.rules).toMatch(/SETTING UP.*A TURN.*WINNING/s);
  const descriptions = blueprint.pieceTypes.map(({ description }) => description);
  expect([blueprint.rules, ...descriptions].join('\n')).not.toMatch(/\b(tape|marker|flag)\b/);
});

test('an example is found by its id or its name', () => {
  expect(findExample(' COIN rush')).toBe(findExample('coin-rush'));
  expect(() => findExample('go')).toThrow('Choose from: coin-rush, ');
});
