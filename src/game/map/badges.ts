// Finds each piece's number a place outside its ring where it hides the least.
import { type Arrow, HEAD_LENGTH, type Line, legsOf, type Sizes } from './arrows.ts';
import type { Path } from './paths.ts';
import { clamp, direction, distance, distanceToLine, step, type Vector } from './vectors.ts';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface LaidPath extends Path {
  arrow: Arrow | undefined;
  aimLine: Line | undefined;
}

/**
 * Where a number may sit round its ring. The upper left is first and wins a tie, so that in an open field all sit
 * alike.
 */
const DIRECTIONS = Array.from({ length: 16 }, (_, index) => {
  const angle = (Math.PI * (10 + index)) / 8;
  return { x: Math.cos(angle), y: Math.sin(angle) };
});

/** How far beyond the ring a number's middle may be, in its own radius. At 1 it touches the ring. */
const REACHES = [1, 2, 3.6, 5.5];

interface Surroundings {
  /** The other rings. */
  rings: Vector[];
  /** Where pieces go and aim, which is where other pieces are most likely to stand. */
  goals: Vector[];
  lines: Line[];
  /** Arrows' heads and crosshairs. */
  ends: Vector[];
  badges: Vector[];
}

function hidden(place: Vector, own: Vector, around: Surroundings, { ring, badge, shaft }: Sizes): number {
  const overlap = (gap: number, clear: number): number => Math.max(0, 1 - gap / clear);
  let cost = 0;
  for (const other of around.badges) {
    const share = overlap(distance(place, other), badge * 2.05);
    if (share > 0) cost += 30 + 60 * share;
  }
  for (const other of around.rings) {
    const gap = distance(place, other);
    // A number that is nearer to another ring than to its own might be read as that piece's.
    cost += 40 * overlap(gap, ring + badge * 0.8) + 6 * overlap(gap, distance(place, own));
  }
  for (const goal of around.goals) cost += 12 * overlap(distance(place, goal), ring + badge * 0.5);
  for (const { tail, tip } of around.lines) cost += 5 * overlap(distanceToLine(place, tail, tip), badge + shaft);
  for (const end of around.ends) cost += 25 * overlap(distance(place, end), badge + shaft * 2);
  // The edge of the view may push a number back onto its own ring.
  return cost + 60 * overlap(distance(place, own), ring + badge * 0.95);
}

export function placeBadges(paths: LaidPath[], view: Box, sizes: Sizes): Map<Path, Vector> {
  const { ring, badge, shaft } = sizes;
  const placed = new Map<Path, Vector>();
  const sight = ring * 2 + badge * 9;
  const inView = ({ x, y }: Vector): Vector => ({
    x: clamp(x, view.left + badge, view.left + view.width - badge),
    y: clamp(y, view.top + badge, view.top + view.height - badge),
  });
  const goals = paths.flatMap(({ to, aim }) => [to, aim].filter((goal) => goal !== null));
  const legs = paths.map(({ arrow }) => (arrow ? legsOf(arrow) : []));
  const aimLines = paths.flatMap(({ aimLine }) => aimLine ?? []);
  const lines = [...legs.flat(), ...aimLines];
  const heads = legs
    .flatMap((each) => each.slice(-1))
    .map(({ tail, tip }) => step(tip, direction(tip, tail), (shaft * HEAD_LENGTH) / 2));
  const ends = [...heads, ...aimLines.map(({ tip }) => tip)];
  // The second pass lets the first numbers make way for the last.
  for (const path of [...paths, ...paths]) {
    placed.delete(path);
    const isNear = (place: Vector): boolean => distance(place, path.at) < sight;
    const around = {
      rings: paths.filter((other) => other !== path && isNear(other.at)).map(({ at }) => at),
      goals: goals.filter(isNear),
      lines: lines.filter(({ tail, tip }) => distanceToLine(path.at, tail, tip) < sight),
      ends: ends.filter(isNear),
      badges: [...placed.values()].filter(isNear),
    };
    let best = { place: path.at, cost: Number.POSITIVE_INFINITY };
    for (const reach of REACHES) {
      const farness = (reach - 1) * 4;
      for (const along of DIRECTIONS) {
        if (best.cost <= farness) break;
        const place = inView(step(path.at, along, ring + badge * reach));
        const cost = farness + hidden(place, path.at, around, sizes);
        if (cost < best.cost - 0.01) best = { place, cost };
      }
    }
    placed.set(path, best.place);
  }
  return placed;
}
