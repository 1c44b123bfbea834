// How the points of one photo carry over to a later one. `src/photos/align/` works that out from their pixels.
import { mean } from './lists.ts';
import type { Point, Size } from './types.ts';

/** Nine numbers, row by row, that take a point on the table from one photo to another. */
export type Homography = number[];

/** A coarse grid over the later photo. A cell is 1 where the two photos differ, and 0 where they do not. */
export interface Changes extends Size {
  cells: Uint8Array;
}

/** A cell of `Changes` that the earlier photo does not reach. */
export const UNSEEN = 2;

export interface Alignment {
  /** The turns of the earlier and of the later photo. */
  fromId: number;
  turnId: number;
  /** Both are null if the photos could not be aligned. */
  homography: Homography | null;
  changes: Changes | null;
}

export function carry(homography: Homography, { x, y }: Point): Point {
  const [across = 0, down = 0, depth = 1] = [0, 3, 6].map(
    (row) => (homography[row] ?? 0) * x + (homography[row + 1] ?? 0) * y + (homography[row + 2] ?? 0),
  );
  return { x: across / depth, y: down / depth };
}

/** Carries points through any photos in between. Undefined if no chain of alignments joins the two. */
export function carrier(all: Alignment[], fromId: number, toId: number): ((point: Point) => Point) | undefined {
  const reached = new Map([[fromId, (point: Point) => point]]);
  const between = all.filter((each) => each.fromId >= fromId && each.turnId <= toId);
  for (const { fromId, turnId, homography } of between.sort((a, b) => a.turnId - b.turnId || a.fromId - b.fromId)) {
    const before = reached.get(fromId);
    if (before && homography && !reached.has(turnId)) reached.set(turnId, (point) => carry(homography, before(point)));
  }
  return reached.get(toId);
}

export function isInPhoto({ x, y }: Point): boolean {
  return x >= 0 && x <= 1 && y >= 0 && y <= 1;
}

/** The share of the photo round a point that has changed, if that is known. `radius` is a share of the short side. */
export function changedAround({ width, height, cells }: Changes, at: Point, radius: number): number | undefined {
  const [x, y, reach] = [at.x * width - 0.5, at.y * height - 0.5, radius * Math.min(width, height)];
  const near: number[] = [];
  for (let row = Math.max(0, Math.ceil(y - reach)); row <= Math.min(height - 1, y + reach); row++) {
    for (let column = Math.max(0, Math.ceil(x - reach)); column <= Math.min(width - 1, x + reach); column++) {
      const cell = cells[row * width + column] ?? UNSEEN;
      if (cell !== UNSEEN && Math.hypot(column - x, row - y) <= reach) near.push(cell);
    }
  }
  return near.length > 0 ? mean(near) : undefined;
}
