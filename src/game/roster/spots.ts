// The geometry of spots: which points are one spot, and the order in which spots are dealt.
import { distance, inPixels, middle } from '../map/vectors.ts';
import type { Point, Size, Spot } from '../types.ts';

/** Two lines of one list that are nearer than this name one spot. */
const TWICE = 0.012;

/** A spot, with the number of lists that saw it. */
export interface SeenSpot extends Spot {
  votes: number;
}

/** Every distance in the roster is a share of the photo's short side. */
export function gap(a: Point, b: Point, photo: Size): number {
  return distance(inPixels(a, photo), inPixels(b, photo)) / Math.min(photo.width, photo.height);
}

export function nearest<T extends Point>(among: T[], point: Point, photo: Size, within: number): T | undefined {
  const near = among.filter((each) => gap(each, point, photo) < within);
  return near.sort((a, b) => gap(a, point, photo) - gap(b, point, photo))[0];
}

/** Row by row from the top left. A row may slant, as in a hand-held photo. */
export function inReadingOrder<T extends Point>(spots: T[], photo: Size): T[] {
  const gaps = spots.flatMap((spot, index) => spots.slice(0, index).map((other) => gap(spot, other, photo)));
  const closest = gaps.reduce((least, each) => (each >= TWICE ? Math.min(least, each) : least), 1);
  const rows: T[][] = [];
  for (const spot of spots.toSorted((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    const drop = gap({ x: 0, y: row?.at(-1)?.y ?? 0 }, { x: 0, y: spot.y }, photo);
    if (row && drop < closest / 2) row.push(spot);
    else rows.push([spot]);
  }
  return rows.flatMap((row) => row.sort((a, b) => a.x - b.x));
}

/** A model may list a stack as one line for each of its pieces. */
export function withStacks(lines: Spot[], photo: Size): Spot[] {
  const spots: Spot[] = [];
  for (const line of lines) {
    const same = nearest(spots, line, photo, TWICE);
    if (same) same.count = Math.max((same.count ?? 1) + 1, line.count ?? 1);
    else spots.push({ ...line });
  }
  return spots;
}

/** Joins several lists of one group. The closest pairs go first, and each spot takes one line from each list. */
export function joinLists(lists: Spot[][], photo: Size, reach: number): SeenSpot[] {
  const spots: SeenSpot[] = [];
  for (const list of lists) {
    const pairs = spots.flatMap((spot) => list.map((line) => ({ spot, line, apart: gap(spot, line, photo) })));
    const joined = new Set<Spot>();
    for (const { spot, line } of pairs.filter(({ apart }) => apart < reach).sort((a, b) => a.apart - b.apart)) {
      if (joined.has(spot) || joined.has(line)) continue;
      joined.add(spot).add(line);
      Object.assign(spot, middle([spot, line]), {
        votes: spot.votes + 1,
        count: Math.max(spot.count ?? 1, line.count ?? 1),
      });
    }
    spots.push(...list.filter((line) => !joined.has(line)).map((line) => ({ ...line, votes: 1 })));
  }
  return inReadingOrder(spots, photo);
}
