// `npm run fuzz -- --reader play` goes on for as long as it is asked to.
import fc from 'fast-check';
import { test } from 'vitest';
import { randomPlay } from '../support/random-play.ts';

test('in random play no turn is stuck, no secret leaks and the roster keeps its rules', { timeout: 240_000 }, () =>
  fc.assert(randomPlay, { numRuns: 6, endOnFailure: true }),
);
