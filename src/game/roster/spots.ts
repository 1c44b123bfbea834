// Deals the spots that a roll call saw to the pieces that waited for it.
import { distance, inPixels } from '../map/vectors.ts';
import type { Move, Point, Size, Spot } from '../types.ts';
import type { RollCall, RollCallAnswer } from './roll-call.ts';

export interface Placing {
  found: Point | 'lost' | 'off' | null;
  /** Why it is lost or off, as a sentence. */
  why?: string;
}

/** Nearer than this share of the photo's short side, two lines of a reply are one piece told twice. */
const TWICE = 0.012;
/** The furthest that a piece's known point can be from its own spot. */
const FURTHEST = 0.05;

/** A model that loops can list without end. */
const MOST_SPOTS = 200;

function gap(a: Point, b: Point, photo: Size): number {
  return distance(inPixels(a, photo), inPixels(b, photo)) / Math.min(photo.width, photo.height);
}

/** Row by row from the top left. A row may slant, as in a hand-held photo. */
export function inReadingOrder(points: Point[], photo: Size): Point[] {
  const once = points.filter(
    (point, index) => !points.slice(0, index).some((other) => gap(point, other, photo) < TWICE),
  );
  const nearest = Math.min(
    ...once.flatMap((point, index) => once.slice(0, index).map((other) => gap(point, other, photo))),
  );
  const rows: Point[][] = [];
  for (const point of once.sort((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    const drop = gap({ x: 0, y: row?.at(-1)?.y ?? 0 }, { x: 0, y: point.y }, photo);
    if (row && drop < nearest / 2) row.push(point);
    else rows.push([point]);
  }
  return rows.flatMap((row) => row.sort((a, b) => a.x - b.x));
}

/** The spot that a piece with this point stands on, if any. */
export function spotAt(spots: Point[], point: Point, photo: Size): Point | undefined {
  const [nearest] = spots.toSorted((a, b) => gap(a, point, photo) - gap(b, point, photo));
  return nearest && gap(nearest, point, photo) < FURTHEST ? nearest : undefined;
}

/** `unowned` counts a type's pieces that wait for an owner. Either all of those are on the board too, or none is. */
export function dealSpots(
  { photoSize, numbered, lists }: RollCall,
  answer: RollCallAnswer,
  unowned: (typeName: string) => number,
): { placings: Map<Move, Placing>; spots: Spot[] } {
  const placings = new Map<Move, Placing>();
  const followed: Spot[] = [];
  for (const move of numbered) {
    const found = answer.numbered.get(move) ?? null;
    const why =
      found === 'off' ? 'The roll call no longer sees it in play.' : 'The roll call could not tell which piece it is.';
    placings.set(move, { found, why });
    if (found && typeof found === 'object') followed.push({ typeName: move.piece.typeName, at: found });
  }
  const followedOf = (name: string): Point[] =>
    followed.filter(({ typeName }) => typeName === name).map(({ at }) => at);
  for (const { typeName, waiting, taken } of lists) {
    const seen = inReadingOrder((answer.lists.get(typeName) ?? []).slice(0, MOST_SPOTS), photoSize);
    const claimed = new Set([...taken, ...followedOf(typeName)].map((point) => spotAt(seen, point, photoSize)));
    const free = seen.filter((spot) => !claimed.has(spot));
    // A numbered piece that was not found may stand on any of the free spots.
    const isInDoubt = numbered.some(
      (move) => move.piece.typeName === typeName && (answer.numbered.get(move) ?? 'lost') === 'lost',
    );
    const fits = !isInDoubt && [waiting.length, waiting.length + unowned(typeName)].includes(free.length);
    const why = isInDoubt
      ? 'The roll call could not tell it from another of its type.'
      : `The roll call found ${free.length} of its type for ${waiting.length} to place, so none was guessed.`;
    for (const [index, move] of waiting.entries()) {
      placings.set(move, { found: seen.length === 0 ? null : fits ? (free[index] ?? null) : 'lost', why });
    }
  }
  const typeNames = new Set([...answer.lists.keys(), ...followed.map(({ typeName }) => typeName)]);
  const spots = [...typeNames].flatMap((typeName) =>
    inReadingOrder(answer.lists.get(typeName)?.slice(0, MOST_SPOTS) ?? followedOf(typeName), photoSize).map((at) => ({
      typeName,
      at,
    })),
  );
  return { placings, spots };
}
