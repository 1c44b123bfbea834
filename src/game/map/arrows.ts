// Lays arrows out so that every head can be seen.
import type { Path } from './paths.ts';
import { direction, distance, distanceToLine, step, type Vector } from './vectors.ts';

export interface Arrow {
  tail: Vector;
  tip: Vector;
}

/** The sizes of the map's shapes, in pixels of the photo. */
export interface Sizes {
  ring: number;
  badge: number;
  /** The width of an arrow's shaft, which the head and all outlines follow. */
  shaft: number;
}

export const HEAD_LENGTH = 3;
const LANE = 2.1;

/** Whether the two run along one line for a stretch, in the same direction or against each other. */
function runTogether(a: Arrow, b: Arrow, shaft: number): boolean {
  const [one, other] = [direction(a.tail, a.tip), direction(b.tail, b.tip)];
  if (Math.abs(one.x * other.y - one.y * other.x) > 0.3) return false;
  const liesOn = ({ tail, tip }: Arrow, along: Vector, line: Arrow): boolean =>
    [step(tail, along, shaft * 2), step(tip, along, -shaft * 2)].some(
      (place) => distanceToLine(place, line.tail, line.tip) < shaft * 1.5,
    );
  return liesOn(a, one, b) || liesOn(b, other, a);
}

export function layArrows(paths: Path[], { ring, shaft }: Sizes): Map<Path, Arrow> {
  const arrows = new Map<Path, Arrow>();
  for (const path of paths) {
    const { at, to } = path;
    if (!to) continue;
    const others = paths.filter((other) => other !== path);
    const isAtGoal = (place: Vector | null): boolean => place !== null && distance(place, to) < ring * 1.3;
    const along = direction(at, to);
    // Arrows that meet stop short, so that no head lies on another. A short one then starts inside its ring.
    const reach = distance(at, to) - (others.some((other) => isAtGoal(other.to)) ? ring * 0.55 : 0);
    const start = Math.max(0, Math.min(ring, reach - shaft * (HEAD_LENGTH + 1.5)));
    const inLane = (lane: number): Arrow => ({
      tail: step(at, along, start, lane * shaft * LANE),
      tip: step(at, along, reach, lane * shaft * LANE),
    });
    // Two that swap each keep to their right.
    const swaps = others.some((other) => isAtGoal(other.at) && other.to && distance(other.to, at) < ring * 1.3);
    const lanes = (swaps ? [0.9, 1.9] : [0, 1, -1]).map(inLane);
    const laid = [...arrows.values()];
    const free = lanes.find((arrow) => !laid.some((other) => runTogether(arrow, other, shaft)));
    arrows.set(path, free ?? inLane(swaps ? 0.9 : 0));
  }
  return arrows;
}
