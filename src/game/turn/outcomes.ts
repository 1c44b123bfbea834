// Whether the moves that pieces chose were made, going by where later photos show those pieces.
import { type Alignment, carrier } from '../alignment.ts';
import { groupBy } from '../lists.ts';
import { gap } from '../roster/spots.ts';
import type { Move, Point, Size, Turn } from '../types.ts';

/** The piece was next seen where it chose to go, where it had stood, or somewhere else. */
export type Outcome = 'made' | 'not-made' | 'otherwise';

/** As shares of the photo's short side: the shortest step that is a move, and how far two points for one place may differ. */
const [SHORTEST, REACH] = [0.03, 0.06];

/** The little that is needed of a move, so that a long game need not be held whole. */
export interface Step {
  moveId: number;
  piece: number | string;
  turn: Turn;
  at: Point | null;
  to: Point | null;
}

export function stepOf(turn: Turn, { id, pieceId, piece, answer }: Move): Step {
  return { moveId: id, piece: pieceId ?? piece.name, turn, at: answer?.at ?? null, to: answer?.to ?? null };
}

/** All three points are in one photo. */
export function outcomeOf(at: Point, to: Point, seenAt: Point, photo: Size): Outcome {
  const [toStart, toEnd] = [gap(at, seenAt, photo), gap(to, seenAt, photo)];
  return Math.min(toStart, toEnd) > REACH ? 'otherwise' : toEnd < toStart ? 'made' : 'not-made';
}

/** By the move's id, for every move that goes somewhere. It is null where no photo tells. `steps` are in order. */
export function outcomesOf(steps: Step[], alignments: Alignment[]): Map<number, Outcome | null> {
  const outcomes = new Map<number, Outcome | null>();
  const placed = steps.filter(({ at }) => at);
  for (const own of groupBy(placed, ({ piece }) => piece).values()) {
    for (const [index, { moveId, turn, at, to }] of own.entries()) {
      if (!at || !to || gap(at, to, turn.photoSize) < SHORTEST) continue;
      const next = own[index + 1];
      const carry = next && carrier(alignments, turn.id, next.turn.id);
      outcomes.set(moveId, carry && next.at ? outcomeOf(carry(at), carry(to), next.at, next.turn.photoSize) : null);
    }
  }
  return outcomes;
}

export type OutcomeCounts = Record<'chosen' | 'made' | 'notMade' | 'otherwise' | 'unknown', number>;

export function countOutcomes(outcomes: (Outcome | null)[]): OutcomeCounts {
  const count = (wanted: Outcome | null): number => outcomes.filter((outcome) => outcome === wanted).length;
  return {
    chosen: outcomes.length,
    made: count('made'),
    notMade: count('not-made'),
    otherwise: count('otherwise'),
    unknown: count(null),
  };
}
