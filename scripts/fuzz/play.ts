import { randomPlay } from '../../test/support/random-play.ts';
import type { Checks } from './text.ts';

/** A case is a whole game, and takes a second or so. */
export const batchSize = 5;

export const checks: Checks = { 'no turn is stuck, no secret leaks and the roster keeps its rules': randomPlay };
