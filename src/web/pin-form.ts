// The fields of the "Point it out" form. They are named by slot, which a piece keeps when it is asked again.
import type { Move, Point } from '../game/types.ts';
import type { Pin } from '../services/moves/places.ts';
import type { Submitted } from './submit.ts';

/** The sliders' range. They start in the middle. */
export const PIN_STEPS = 200;
export const BY_SLIDERS = 'sliders';

export function spotValue({ x, y }: Point): string {
  return `${x.toFixed(4)},${y.toFixed(4)}`;
}

/** A missing coordinate is not a number, which the service refuses. */
export function readPoint(x: string | undefined, y: string | undefined, steps = PIN_STEPS): Point {
  return { x: Number(x || Number.NaN) / steps, y: Number(y || Number.NaN) / steps };
}

function readWhere(values: Submitted['values'], slot: number): Pin['where'] | undefined {
  const [spot, x, y, words] = ['spot', 'x', 'y', 'words'].map((name) => values[`${name}-${slot}`]?.trim());
  if (words) return words;
  if (spot && spot !== BY_SLIDERS) {
    const [across, down] = spot.split(',');
    return readPoint(across, down, 1);
  }
  // Without the script, moving a slider does not choose the sliders in the list.
  const hasSlid = [x, y].some((value) => value && Number(value) !== PIN_STEPS / 2);
  return spot || hasSlid ? readPoint(x, y) : undefined;
}

/** The pins in a form, for a turn's current moves. A piece that was skipped has none. */
export function readPins(values: Submitted['values'], moves: Move[]): Pin[] {
  return moves.flatMap(({ id, slot }) => {
    const where = readWhere(values, slot);
    return where ? { moveId: id, where } : [];
  });
}

/** The moves that a form had fields for. */
export function movesIn(values: Submitted['values'], moves: Move[]): Move[] {
  return moves.filter(({ slot }) => `spot-${slot}` in values);
}
