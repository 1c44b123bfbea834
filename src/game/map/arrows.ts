// Lays out the lines that leave a ring: arrows, so that every head can be seen, and the lines to aims.
import type { Path } from './paths.ts';
import { direction, distance, distanceToLine, step, type Vector } from './vectors.ts';

export interface Line {
  tail: Vector;
  tip: Vector;
}

export interface Arrow extends Line {
  bends: Vector[];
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

/** An arrow's straight stretches. */
export function legsOf({ tail, bends, tip }: Arrow): Line[] {
  return [...bends, tip].map((end, index) => ({ tail: bends[index - 1] ?? tail, tip: end }));
}

/** Whether the two run along one line for a stretch, in the same direction or against each other. */
function runTogether(a: Line, b: Line, shaft: number): boolean {
  const [one, other] = [direction(a.tail, a.tip), direction(b.tail, b.tip)];
  if (Math.abs(one.x * other.y - one.y * other.x) > 0.3) return false;
  const liesOn = ({ tail, tip }: Line, along: Vector, line: Line): boolean =>
    [step(tail, along, shaft * 2), step(tip, along, -shaft * 2)].some(
      (place) => distanceToLine(place, line.tail, line.tip) < shaft * 1.5,
    );
  return liesOn(a, one, b) || liesOn(b, other, a);
}

export function layArrows(paths: Path[], { ring, shaft }: Sizes): Map<Path, Arrow> {
  const arrows = new Map<Path, Arrow>();
  const laid: Line[] = [];
  for (const path of paths) {
    const { at, via, to } = path;
    if (!to) continue;
    const others = paths.filter((other) => other !== path);
    const isAtGoal = (place: Vector | null): boolean => place !== null && distance(place, to) < ring * 1.3;
    const [first, last] = [via[0] ?? to, via.at(-1) ?? at];
    // Arrows that meet stop short, so that no head lies on another. A short one then starts inside its ring.
    const short = isAtGoal(at) && via.length > 0 ? ring : others.some(({ to }) => isAtGoal(to)) ? ring * 0.55 : 0;
    const room = distance(at, first) - (via.length > 0 ? 0 : short + shaft * (HEAD_LENGTH + 1.5));
    const inLane = (lane: number): Arrow => {
      const aside = lane * shaft * LANE;
      return {
        tail: step(at, direction(at, first), Math.max(0, Math.min(ring, room)), aside),
        bends: via.map((bend, index) => step(bend, direction(via[index - 1] ?? at, via[index + 1] ?? to), 0, aside)),
        tip: step(to, direction(last, to), -short, aside),
      };
    };
    // Two that swap each keep to their right.
    const swaps = others.some((other) => isAtGoal(other.at) && other.to && distance(other.to, at) < ring * 1.3);
    const isFree = (arrow: Arrow): boolean =>
      !legsOf(arrow).some((leg) => laid.some((other) => runTogether(leg, other, shaft)));
    const arrow = (swaps ? [0.9, 1.9] : [0, 1, -1]).map(inLane).find(isFree) ?? inLane(swaps ? 0.9 : 0);
    arrows.set(path, arrow);
    laid.push(...legsOf(arrow));
  }
  return arrows;
}

/** The radius of the crosshair on an aim. */
export function crosshairOf({ shaft }: Sizes): number {
  return shaft * 1.3;
}

/**
 * A piece aims from where its move ends. The line stops a little short of the aim, so that the crosshairs of pieces that
 * aim at one spot lie apart, and leave what is there to be seen.
 */
export function layAim({ at, to, aim }: Path, { ring }: Sizes): Line | undefined {
  if (!aim) return undefined;
  const from = to ?? at;
  const [along, length] = [direction(from, aim), distance(from, aim)];
  if (length < ring * 1.3) return { tail: aim, tip: aim };
  return { tail: step(from, along, to ? 0 : ring), tip: step(aim, along, -Math.min(ring * 0.6, length - ring * 1.3)) };
}
