// Aligns two pictures. A wrong alignment is worse than none, so any doubt gives none.
import { type Alignment, carry, type Homography } from '../../game/alignment.ts';
import { distance } from '../../game/map/vectors.ts';
import type { Size } from '../../game/types.ts';
import { candidatesFor, cornersOf } from './candidates.ts';
import { agreementOf, changesOf } from './compare.ts';
import { cv, type Mat, withMemory } from './opencv.ts';

/** Red, green and blue, row by row. */
export interface Picture extends Size {
  data: Uint8Array;
}

export type Aligned = Pick<Alignment, 'homography' | 'changes'>;

const NONE: Aligned = { homography: null, changes: null };
/** ORB needs a margin round every corner, and throws on a picture that is all margin. */
const SHORTEST_SIDE = 160;
/** Photos of different things agree by under 0.1. */
const LEAST_AGREEMENT = 0.3;
/** The best way must beat any other by this much. */
const LEAST_LEAD = 0.08;

/** A camera can show the table larger or smaller, but never mirrored, or crushed to a line. */
function isPossible(homography: Homography, { width, height }: Size): boolean {
  const [middle, right, below] = [
    { x: width / 2, y: height / 2 },
    { x: width / 2 + 1, y: height / 2 },
    { x: width / 2, y: height / 2 + 1 },
  ].map((point) => carry(homography, point));
  if (!middle || !right || !below) return false;
  const area = (right.x - middle.x) * (below.y - middle.y) - (right.y - middle.y) * (below.x - middle.x);
  return area > 1 / 9 && area < 9;
}

function areAlike(a: Homography, b: Homography, { width, height }: Size): boolean {
  return [0.35, 0.65].every((share) => {
    const point = { x: width * share, y: height * share };
    return distance(carry(a, point), carry(b, point)) < width / 40;
  });
}

/** Takes fractions of one picture to fractions of the other, as `inPixels` takes their pixels. */
function inFractions(inPixels: Homography, from: Size, to: Size): Homography {
  const [columns, rows] = [
    [from.width, from.height, 1],
    [to.width, to.height, 1],
  ];
  return inPixels.map((value, at) => (value * (columns[at % 3] ?? 1)) / (rows[Math.floor(at / 3)] ?? 1));
}

export function align(earlier: Picture, later: Picture): Aligned {
  if (Math.min(earlier.width, earlier.height, later.width, later.height) < SHORTEST_SIDE) return NONE;
  return withMemory((keep) => {
    const matOf = ({ width, height, data }: Picture): Mat => {
      const mat = keep(new cv.Mat(height, width, cv.CV_8UC3));
      mat.data.set(data);
      return mat;
    };
    const cornersIn = (picture: Mat): ReturnType<typeof cornersOf> => {
      const grey = keep(new cv.Mat());
      cv.cvtColor(picture, grey, cv.COLOR_RGB2GRAY);
      cv.normalize(grey, grey, 0, 255, cv.NORM_MINMAX);
      return cornersOf(grey);
    };
    const [from, to] = [matOf(earlier), matOf(later)];
    const [best, ...others] = candidatesFor(cornersIn(from), cornersIn(to))
      .filter((homography) => isPossible(homography, earlier))
      .map((homography) => ({ homography, agreement: agreementOf(from, to, homography) }))
      .sort((a, b) => b.agreement - a.agreement);
    const rival = best && others.find(({ homography }) => !areAlike(homography, best.homography, earlier));
    if (!best || best.agreement < Math.max(LEAST_AGREEMENT, (rival?.agreement ?? 0) + LEAST_LEAD)) return NONE;
    return { homography: inFractions(best.homography, earlier, later), changes: changesOf(from, to, best.homography) };
  });
}
