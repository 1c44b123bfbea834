// Where two photos are not aligned, the pieces that a roll call has followed still say roughly how one lies on the other.
import { sum } from '../lists.ts';
import { inPixels, type Vector } from '../map/vectors.ts';
import type { Point, Size } from '../types.ts';
import type { Member } from './members.ts';
import { gap } from './spots.ts';

const FEWEST_PIECES = 6;
/** A slant distorts what is far away, so a piece counts half at this distance. */
const NEAR = 0.15;

/** Carries a point of the member's trace by the turn, zoom and shift that best fit the other pieces round it. */
export function estimator(
  member: Member,
  everyone: Member[],
  photo: Size,
  areMovesMade: boolean,
): ((point: Point) => Point) | undefined {
  const own = member.piece.whereabouts?.earlier;
  const pairs = everyone.flatMap((other) => {
    const [trace, now] = [other.piece.whereabouts?.earlier, other.followed.at(-1)];
    if (other === member || !own || trace?.turnId !== own.turnId || typeof now !== 'object') return [];
    const before = (areMovesMade && trace.to) || trace.at;
    return {
      before: inPixels(before, own.photoSize),
      now: inPixels(now, photo),
      weight: 1 / (1 + (gap(before, own.at, own.photoSize) / NEAR) ** 2),
    };
  });
  if (!own || pairs.length < FEWEST_PIECES) return undefined;
  const total = (term: (pair: (typeof pairs)[number]) => number): number =>
    sum(pairs.map((pair) => pair.weight * term(pair)));
  const middleOf = (end: 'before' | 'now'): Vector => ({
    x: total((pair) => pair[end].x) / total(() => 1),
    y: total((pair) => pair[end].y) / total(() => 1),
  });
  const [from, to] = [middleOf('before'), middleOf('now')];
  const spread = total(({ before }) => (before.x - from.x) ** 2 + (before.y - from.y) ** 2) || 1;
  const cos = total(({ before, now }) => (before.x - from.x) * now.x + (before.y - from.y) * now.y) / spread;
  const sin = total(({ before, now }) => (before.x - from.x) * now.y - (before.y - from.y) * now.x) / spread;
  return (point) => {
    const before = inPixels(point, own.photoSize);
    const [x, y] = [before.x - from.x, before.y - from.y];
    return { x: (to.x + x * cos - y * sin) / photo.width, y: (to.y + x * sin + y * cos) / photo.height };
  };
}
