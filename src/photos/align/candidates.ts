// Finds the ways in which one picture might lie on another, from the corners that both show. All of it is in pixels.
import { carry, type Homography } from '../../game/alignment.ts';
import { groupBy } from '../../game/lists.ts';
import { distance, middle, type Vector } from '../../game/map/vectors.ts';
import { cv, type Mat, withMemory } from './opencv.ts';

interface Corner extends Vector {
  angle: number;
  response: number;
  /** ORB's description of the pixels round it, as 256 bits. */
  bits: Int32Array;
}

interface Pair {
  from: Corner;
  to: Corner;
}

/** Many more corners are found than kept, and each tile keeps its strongest. So a board's faint print counts too. */
const [FOUND, TILE, KEPT_A_TILE] = [6000, 80, 26];
/** A corner's best likeness must beat its second best by this ratio. Most corners of a grid look alike. */
const RATIO = 0.85;
const MOST_BITS = 64;
/** How many pixels a pair may be off a homography that it agrees with. */
const TOLERANCE = 4;
const [FEWEST_PAIRS, PLENTY_OF_PAIRS] = [9, 60];
/** A corner with this share of the strongest one's response is more than the sensor's noise. */
const STRONG = 0.002;
/** Pairs are sorted by how far they turn, in steps of this many degrees. */
const TURN_STEP = 30;
const MOST_CANDIDATES = 4;

export function cornersOf(grey: Mat): Corner[] {
  return withMemory((keep) => {
    const [found, bits] = [keep(new cv.KeyPointVector()), keep(new cv.Mat())];
    // Five sizes, each 1.25 times the last. The last number lets faint corners in, and the rest are the defaults.
    const orb = keep(new cv.ORB(FOUND, 1.25, 5, 31, 0, 2, cv.ORB_HARRIS_SCORE, 31, 8));
    orb.detectAndCompute(grey, keep(new cv.Mat()), found, bits);
    const words = new Int32Array(bits.data.slice().buffer);
    const corners = Array.from({ length: found.size() }, (_, at) => {
      const { pt, angle, response } = found.get(at);
      return { x: pt.x, y: pt.y, angle, response, bits: words.subarray(at * 8, at * 8 + 8) };
    }).sort((a, b) => b.response - a.response);
    const tiles = groupBy(corners, ({ x, y }) => Math.floor(x / TILE) * TILE + Math.floor(y / TILE));
    return [...tiles.values()].flatMap((tile) => tile.slice(0, KEPT_A_TILE));
  });
}

/** This is several times quicker than OpenCV's own matcher is in WebAssembly. */
function bitsApart(a: Int32Array, b: Int32Array): number {
  let count = 0;
  for (let word = 0; word < 8; word++) {
    let bits = (a[word] as number) ^ (b[word] as number);
    bits -= (bits >>> 1) & 0x55555555;
    bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
    count += Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** One corner is often found at several sizes, so only a corner in another place counts as the second best. */
function likest(from: Corner, among: Corner[], ratio: number): Pair[] {
  let [to, best, second] = [among[0], 256, 256];
  for (const corner of among) {
    const apart = bitsApart(from.bits, corner.bits);
    if (apart >= second) continue;
    if (to && distance(to, corner) > 2 * TOLERANCE) second = Math.max(best, apart);
    if (apart < best) [to, best] = [corner, apart];
  }
  return to && best <= MOST_BITS && best < ratio * second ? [{ from, to }] : [];
}

function matOf(points: Vector[]): Mat {
  return cv.matFromArray(
    points.length,
    1,
    cv.CV_32FC2,
    points.flatMap(({ x, y }) => [x, y]),
  );
}

function countAgreeing(pairs: Pair[], homography: Homography): number {
  return pairs.filter(({ from, to }) => distance(carry(homography, from), to) < TOLERANCE).length;
}

function fit(pairs: Pair[]): Homography | undefined {
  if (pairs.length < FEWEST_PAIRS) return undefined;
  const homography = withMemory((keep) => {
    const [from, to] = [keep(matOf(pairs.map(({ from }) => from))), keep(matOf(pairs.map(({ to }) => to)))];
    return [...keep(cv.findHomography(from, to, cv.RANSAC, TOLERANCE)).data64F];
  });
  return countAgreeing(pairs, homography) >= FEWEST_PAIRS ? homography : undefined;
}

/** Once it is roughly known where each corner should be, even those that look alike can be paired. */
function refit(rough: Homography, earlier: Corner[], later: Corner[], reach: number): Homography | undefined {
  const pairs = earlier.flatMap((from) => {
    const { x, y } = carry(rough, from);
    const near = later.filter((corner) => Math.abs(corner.x - x) < reach && Math.abs(corner.y - y) < reach);
    return likest(from, near, 1);
  });
  return fit(pairs);
}

/** The four that lie furthest out, in order round their middle. On a plain table these are the board's own corners. */
function outlineOf(corners: Vector[]): Vector[] {
  const most = (score: (corner: Vector) => number): Vector => corners.reduce((a, b) => (score(b) > score(a) ? b : a));
  const centre = middle(corners);
  const first = most((corner) => distance(corner, centre));
  const third = most((corner) => distance(corner, first));
  const aside = ({ x, y }: Vector): number => (third.x - first.x) * (y - first.y) - (third.y - first.y) * (x - first.x);
  return [first, most(aside), third, most((corner) => -aside(corner))];
}

/** The same homography, with the board turned by a quarter, a half and three quarters. */
function turnsOf(homography: Homography, earlier: Corner[]): Homography[] {
  const strong = earlier.toSorted((a, b) => b.response - a.response);
  const outline = outlineOf(strong.filter(({ response }) => response > (strong[0]?.response ?? 0) * STRONG));
  const carried = outline.map((corner) => carry(homography, corner));
  return [1, 2, 3].map((quarters) =>
    withMemory((keep) => {
      const turned = [...carried.slice(quarters), ...carried.slice(0, quarters)];
      return [...keep(cv.getPerspectiveTransform(keep(matOf(outline)), keep(matOf(turned)))).data64F];
    }),
  );
}

/** A board may look much the same from two sides, so each direction that the corners point to gets a candidate. */
export function candidatesFor(earlier: Corner[], later: Corner[]): Homography[] {
  let pairs = earlier.flatMap((from) => likest(from, later, RATIO));
  const rough: Homography[] = [];
  let mostAgreeing = 0;
  for (let tries = 0; tries < MOST_CANDIDATES; tries++) {
    const turning = (degrees: number): Pair[] =>
      pairs.filter(({ from, to }) => Math.cos(((to.angle - from.angle - degrees) * Math.PI) / 180) > 0.85);
    const directions = Array.from({ length: 360 / TURN_STEP }, (_, at) => turning(at * TURN_STEP));
    const fullest = directions.reduce((most, each) => (each.length > most.length ? each : most));
    pairs = pairs.filter((pair) => !fullest.includes(pair));
    const homography = fit(fullest);
    if (!homography) continue;
    rough.push(homography);
    mostAgreeing = Math.max(mostAgreeing, countAgreeing(fullest, homography));
  }
  const refitted = (first: Homography): Homography[] => {
    const closer = refit(first, earlier, later, 16);
    const closest = closer && refit(closer, earlier, later, 6);
    return closest ? [closest] : [];
  };
  const candidates = rough.flatMap(refitted);
  // With so little to go by, a side of the board that fits as well may have been missed.
  const turned = mostAgreeing < PLENTY_OF_PAIRS ? candidates.flatMap((each) => turnsOf(each, earlier)) : [];
  return [...candidates, ...turned.flatMap(refitted)];
}
