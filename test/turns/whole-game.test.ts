// Short versions of the benchmark's whole games, in which nobody tidies.
import { expect, test } from 'vitest';
import { playWholeGame } from '../support/whole-game.ts';

const NO_ERRORS = { neighbour: 0, lost: 0, list: 0 };

test.each([false, true])(
  'with a model that never errs and previous_move %s, every piece keeps its place and the captured cost nothing',
  async (previousMove) => {
    const outcome = await playWholeGame(1, previousMove, 3, NO_ERRORS);
    expect(outcome).toEqual({ living: 30, inOwnPlace: 30, inAnothersPlace: 0, callsForCaptured: 0 });
  },
);

test.each([false, true])(
  "with a model that errs and previous_move %s, no piece ends in another's place, and few are lost",
  async (previousMove) => {
    const { living, inOwnPlace, inAnothersPlace } = await playWholeGame(2, previousMove, 5);
    expect(inAnothersPlace).toBe(0);
    expect(living - inOwnPlace).toBeLessThanOrEqual(2);
  },
);
