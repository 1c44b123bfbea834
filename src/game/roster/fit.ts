// Fits an earlier photo to this one, by the pieces that were found in both. That tells where any trace should lead.
import type { Point, Trace } from '../types.ts';

type Projection = (point: Point) => Point;

/** A piece that has been followed from its trace to a point in this photo. */
export interface Followed {
  trace: Trace;
  now: Point;
}

/** A perspective has eight unknowns, which four pieces fix. Twice as many can outvote a mistake. */
const FEWEST_PIECES = 8;
/** The share of the pieces that must agree with a fit. The rest may have been pushed, or followed wrongly. */
const AGREEING = 0.75;
/** How far they may be from it, as a share of the photo. */
const TOLERANCE = 0.025;
/** The unknowns of each fit in turn. The first have no perspective, so that a few wrong pieces cannot bend them. */
const REFITS = [6, 6, 6, 8, 8, 8];

const apart = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Least squares, by Gauss-Jordan elimination of the normal equations. Each row ends with its right-hand side. */
function solve(rows: number[][], unknowns: number): number[] {
  const product = (i: number, j: number): number =>
    rows.reduce((sum, row) => sum + (row[i] ?? 0) * (row.at(j) ?? 0), 0);
  let matrix = Array.from({ length: unknowns }, (_, i) =>
    Array.from({ length: unknowns + 1 }, (_, j) => product(i, j < unknowns ? j : -1)),
  );
  for (let column = 0; column < unknowns; column++) {
    const pivot = (matrix[column] ?? []).map((value, _, row) => value / (row[column] ?? 0));
    matrix = matrix.map((row, index) =>
      index === column ? pivot : row.map((value, j) => value - (row[column] ?? 0) * (pivot[j] ?? 0)),
    );
  }
  return matrix.map((row) => row[unknowns] ?? 0);
}

/** The homography that best takes each `from` to its `now`. With six unknowns it is an affine map. */
function project(pairs: { from: Point; now: Point }[], unknowns = 8): Projection {
  const rows = pairs.flatMap(({ from: { x, y }, now }) => [
    [x, y, 1, 0, 0, 0, -x * now.x, -y * now.x, now.x],
    [0, 0, 0, x, y, 1, -x * now.y, -y * now.y, now.y],
  ]);
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0] = solve(rows, unknowns);
  return ({ x, y }) => {
    const depth = g * x + h * y + 1;
    return { x: (a * x + b * y + c) / depth, y: (d * x + e * y + f) / depth };
  };
}

/** A piece is where it chose to go, or where it stood if its move was not made. */
function endsOf({ at, to }: Trace): Point[] {
  return to ? [to, at] : [at];
}

function fit(followed: Followed[]): Projection | undefined {
  if (followed.length < FEWEST_PIECES) return undefined;
  let agreeing = followed.map(({ trace, now }) => ({ from: trace.to ?? trace.at, now, miss: 0 }));
  for (const unknowns of REFITS) {
    const projection = project(agreeing, unknowns);
    const byMiss = (a: { miss: number }, b: { miss: number }): number => a.miss - b.miss;
    agreeing = followed
      .flatMap(({ trace, now }) =>
        endsOf(trace)
          .map((from) => ({ from, now, miss: apart(projection(from), now) }))
          .sort(byMiss)
          .slice(0, 1),
      )
      .sort(byMiss)
      .slice(0, Math.ceil(followed.length * AGREEING));
  }
  return agreeing.every(({ miss }) => miss < TOLERANCE) ? project(agreeing) : undefined;
}

/** The points in this photo at which a piece with that trace is expected. Undefined if there is no telling. */
export type Expectation = (trace: Trace | undefined) => Point[] | undefined;

export function fitPhotos(followed: Followed[]): Expectation {
  const fits = new Map<number, Projection | undefined>();
  return (trace) => {
    // A ruling may have put the piece anywhere.
    if (!trace || trace.ruling) return undefined;
    const { turnId } = trace;
    if (!fits.has(turnId)) fits.set(turnId, fit(followed.filter((each) => each.trace.turnId === turnId)));
    const projection = fits.get(turnId);
    return projection && endsOf(trace).map(projection);
  };
}
