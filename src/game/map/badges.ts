// Finds each piece's number a place beside its ring where it hides the least.
import { type Arrow, HEAD_LENGTH, type Sizes } from './arrows.ts';
import type { Path } from './paths.ts';
import { clamp, direction, distance, distanceToLine, step, type Vector } from './vectors.ts';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/**
 * Where a number may sit round its ring. The upper left is first and wins a tie, so that in an open field all sit
 * alike.
 */
const DIRECTIONS = Array.from({ length: 16 }, (_, index) => {
  const angle = (Math.PI * (10 + index)) / 8;
  return { x: Math.cos(angle), y: Math.sin(angle) };
});

/** How far beyond the ring a number may sit, in its own radius. From the third, a line joins it to the ring. */
const REACHES = [-0.2, 0.6, 1.7, 3.6];

interface Surroundings {
  rings: Vector[];
  arrows: Arrow[];
  badges: Vector[];
}

function hidden(
  place: Vector,
  own: Vector,
  { rings, arrows, badges }: Surroundings,
  { ring, badge, shaft }: Sizes,
): number {
  const overlap = (gap: number, clear: number): number => Math.max(0, 1 - gap / clear);
  let cost = 0;
  for (const other of badges) {
    const share = overlap(distance(place, other), badge * 2.05);
    if (share > 0) cost += 30 + 60 * share;
  }
  // A number that is nearer to another ring than to its own would be read as that piece's.
  for (const other of rings) cost += 14 * overlap(distance(place, other), Math.max(ring + badge, distance(place, own)));
  for (const { tail, tip } of arrows) {
    const head = step(tip, direction(tip, tail), (shaft * HEAD_LENGTH) / 2);
    cost += 5 * overlap(distanceToLine(place, tail, tip), badge + shaft);
    cost += 25 * overlap(distance(place, head), badge + shaft * 2);
  }
  return cost + 25 * overlap(distance(place, own), ring - badge * 0.25);
}

export function placeBadges(paths: Path[], arrows: Arrow[], view: Box, sizes: Sizes): Map<Path, Vector> {
  const { ring, badge } = sizes;
  const placed = new Map<Path, Vector>();
  const sight = ring * 2 + badge * 7;
  const inView = ({ x, y }: Vector): Vector => ({
    x: clamp(x, view.left + badge, view.left + view.width - badge),
    y: clamp(y, view.top + badge, view.top + view.height - badge),
  });
  // The second pass lets the first numbers make way for the last.
  for (const path of [...paths, ...paths]) {
    placed.delete(path);
    const isNear = (place: Vector): boolean => distance(place, path.at) < sight;
    const around = {
      rings: paths.filter((other) => other !== path && isNear(other.at)).map(({ at }) => at),
      arrows: arrows.filter(({ tail, tip }) => distanceToLine(path.at, tail, tip) < sight),
      badges: [...placed.values()].filter(isNear),
    };
    let best = { place: path.at, cost: Number.POSITIVE_INFINITY };
    for (const reach of REACHES) {
      for (const along of DIRECTIONS) {
        if (best.cost <= reach * 4) break;
        const place = inView(step(path.at, along, ring + badge * reach));
        const cost = reach * 4 + hidden(place, path.at, around, sizes);
        if (cost < best.cost - 0.01) best = { place, cost };
      }
    }
    placed.set(path, best.place);
  }
  return placed;
}
