// Short versions of the benchmark's whole games, in which nobody tidies.
import { expect, test } from 'vitest';
import { NO_ERRORS } from '../support/board/sight.ts';
import { playWholeGame } from '../support/board/whole-game.ts';

test('with a model that never errs, every piece keeps its place from any side, by calls of one photo', async () => {
  const outcome = await playWholeGame(1, { turns: 3, captureEvery: 1, hands: 0, errors: NO_ERRORS });
  expect(outcome).toMatchObject({ living: 30, inOwnPlace: 30, callsForCaptured: 0, aligned: 2, twoPhotoCalls: 0 });
});

test('with a model that errs, a hand in two photos running costs no piece its place', async () => {
  const { living, inOwnPlace, inAnothersPlace } = await playWholeGame(1, { turns: 5 });
  expect(inAnothersPlace).toBe(0);
  expect(living - inOwnPlace).toBeLessThanOrEqual(1);
});

test('where the photos cannot be aligned, a roll call follows the pieces', async () => {
  const outcome = await playWholeGame(1, { turns: 3, hands: 0, errors: NO_ERRORS, manners: { blank: true } });
  expect(outcome).toMatchObject({ living: 32, inOwnPlace: 32, aligned: 0 });
});
