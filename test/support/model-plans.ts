import { gate } from './basics.ts';

/** A scripted reply with both points, so that the turn gets a map. */
export const POINTING = { text: 'SAY: Onward!\nMOVE: a step\nAT_XY: 100, 100\nTO_XY: 200, 100' };

/** A scripted reply that never starts. */
export const NEVER = { before: gate().opened };
