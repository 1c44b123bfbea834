// The geometry of spots: which points are one spot, and the order in which spots are dealt.
import { clamp, distance, inPixels } from '../map/vectors.ts';
import type { Point, Size, Trace } from '../types.ts';

/** All of these are shares of the photo's short side. Nearer than this, two lines of a list are one piece told twice. */
const TWICE = 0.012;
/** On the coarsest board, two answers for one piece may be this far apart. */
const LOOSEST = 0.035;
/** The furthest that a piece's point can be from its own spot in a list. */
const FURTHEST = 0.05;

function gap(a: Point, b: Point, photo: Size): number {
  return distance(inPixels(a, photo), inPixels(b, photo)) / Math.min(photo.width, photo.height);
}

/** The least gap between two of the points that are not one. */
function closestGap(points: Point[], photo: Size): number {
  const gaps = points.flatMap((point, index) => points.slice(0, index).map((other) => gap(point, other, photo)));
  return gaps.reduce((least, each) => (each >= TWICE ? Math.min(least, each) : least), Number.POSITIVE_INFINITY);
}

/** Row by row from the top left, with each spot once. A row may slant, as in a hand-held photo. */
export function inReadingOrder(points: Point[], photo: Size): Point[] {
  const once = points.filter(
    (point, index) => !points.slice(0, index).some((other) => gap(point, other, photo) < TWICE),
  );
  const nearest = closestGap(once, photo);
  const rows: Point[][] = [];
  for (const point of once.sort((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    const drop = gap({ x: 0, y: row?.at(-1)?.y ?? 0 }, { x: 0, y: point.y }, photo);
    if (row && drop < nearest / 2) row.push(point);
    else rows.push([point]);
  }
  return rows.flatMap((row) => row.sort((a, b) => a.x - b.x));
}

/** The spots of one group in one photo. */
export class Spots {
  /** Points that are nearer than this are one spot. The closer the group's pieces have stood, the less it is. */
  readonly #reach: number;

  constructor(
    private readonly photo: Size,
    /** What the latest list saw, in reading order. */
    readonly listed: Point[],
    traces: Trace[],
  ) {
    const inNewestPhoto = traces.filter(({ turnId }) => traces.every((other) => other.turnId <= turnId));
    const stood = closestGap(
      inNewestPhoto.map(({ at }) => at),
      inNewestPhoto[0]?.photoSize ?? photo,
    );
    this.#reach = clamp(0.45 * Math.min(stood, closestGap(listed, photo)), TWICE, LOOSEST);
  }

  /** The listed spot that a piece with this point stands on, if any. */
  under(point: Point): Point | undefined {
    const [nearest] = this.listed.toSorted((a, b) => gap(a, point, this.photo) - gap(b, point, this.photo));
    return nearest && gap(nearest, point, this.photo) < FURTHEST ? nearest : undefined;
  }

  areOne(a: Point, b: Point): boolean {
    return gap(a, b, this.photo) < this.#reach;
  }

  /** Many games stack pieces, so two that stood together, or that chose one place, may share a spot. */
  mayStack(a: Trace | undefined, b: Trace | undefined): boolean {
    return this.#together(a, b).includes(true);
  }

  /** Whether two pieces were a stack already, and chose to remain one. */
  staysStacked(a: Trace | undefined, b: Trace | undefined): boolean {
    return !this.#together(a, b).includes(false);
  }

  #together(a: Trace | undefined, b: Trace | undefined): [stood: boolean, chose: boolean] {
    if (!a || !b || a.turnId !== b.turnId) return [false, false];
    const areOne = (first: Point, second: Point): boolean => gap(first, second, a.photoSize) < this.#reach;
    return [areOne(a.at, b.at), areOne(a.to ?? a.at, b.to ?? b.at)];
  }

  /** The listed spots that none of these points is on. */
  freeOf(points: Point[]): Point[] {
    const held = new Set(points.map((point) => this.under(point)));
    return this.listed.filter((spot) => !held.has(spot));
  }
}
