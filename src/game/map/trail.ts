// One piece's way through several turns. Each turn has its own photo, so points are carried over only by a fit.
import { fitPhotos } from '../roster/fit.ts';
import type { Move, Point, Turn } from '../types.ts';
import { closeIn, mapOf, type TurnMap } from './geometry.ts';

/** A turn that the piece played. `moves` are all the turn's current ones, and `move` is the piece's own. */
export interface Played {
  turn: Turn;
  moves: Move[];
  move: Move;
}

export interface Trail {
  /** The turn whose photo the trail is drawn on. */
  turn: Turn;
  /** The number of the first turn that it reaches back to. */
  since: number;
  /** Each ring's number is a turn's. */
  map: TurnMap;
}

type Carry = (point: Point) => Point | undefined;

/** A close-up is at least this many rings' radii across, which is about five of the board's spaces. */
const CLOSE_UP = 13;

const isInPhoto = ({ x, y }: Point): boolean => x >= 0 && x <= 1 && y >= 0 && y <= 1;

/** Takes a point of one turn's photo to a later turn's, by the pieces that were found in both. */
function carry(from: Played, to: Played): Carry {
  const photo = { turnId: from.turn.id, photoSize: from.turn.photoSize, ruling: '' };
  const followed = from.moves.flatMap(({ pieceId, answer, ruling }) => {
    const now = to.moves.find((later) => pieceId !== null && later.pieceId === pieceId)?.answer?.at;
    return answer?.at && now && !ruling ? { trace: { ...photo, at: answer.at, to: answer.to }, now } : [];
  });
  const expectation = fitPhotos(followed);
  return (at) => expectation({ ...photo, at, to: null })?.find(isInPhoto);
}

function carried({ turn, move }: Played, carries: Carry[]): Move | undefined {
  const { answer } = move;
  if (!answer?.at) return undefined;
  const all = [answer.at, ...answer.via, ...(answer.to ? [answer.to] : [])];
  const points = carries.reduce((points, next) => points.flatMap((point) => next(point) ?? []), all);
  const [at, ...via] = points;
  if (!at || points.length < all.length) return undefined;
  const to = via.pop() ?? null;
  return { ...move, piece: { ...move.piece, number: turn.number }, answer: { ...answer, at, via, to, aim: null } };
}

/** `history` is earliest first. There is no trail unless the last photo can be fitted to the one before it. */
export function trailOf(history: Played[]): Trail | undefined {
  const placed = history.filter(({ move }) => move.answer?.at);
  const steps: Move[] = [];
  const carries: Carry[] = [];
  let later: Played | undefined;
  for (const played of placed.toReversed()) {
    if (later) carries.unshift(carry(played, later));
    const step = carried(played, carries);
    if (!step) break;
    steps.unshift(step);
    later = played;
  }
  const last = placed.at(-1);
  if (!last || !later || steps.length < 2) return undefined;
  const rested = { ...last.turn, finishedAt: 0 };
  // Turns in which it stayed would pile their numbers on one ring.
  const stays = mapOf(rested, steps).marks.flatMap(({ kind, move }) => (kind === 'stays' ? move : []));
  const map = mapOf(
    rested,
    steps.filter((step) => step === steps.at(-1) || !stays.includes(step)),
  );
  // A piece is in no conflict with itself.
  const marks = map.marks.map((mark) => ({ ...mark, flagged: false }));
  return { turn: last.turn, since: later.turn.number, map: { ...map, marks, hazards: [] } };
}

/** The part of a turn's own map around one move, with no other move on it. */
export function closeUpOf({ turn, moves, move }: Played): TurnMap {
  const map = mapOf(turn, moves);
  const marks = map.marks.filter((mark) => mark.move.id === move.id);
  const places = marks.flatMap(({ at, via, to, aim, badge }) => [at, ...via, to ?? at, aim ?? at, badge]);
  const { ring } = map.sizes;
  const square = { margin: ring * 2.5, shortest: ring * CLOSE_UP, narrowest: 1 };
  return { ...map, marks, hazards: [], view: places.length > 0 ? closeIn(places, map.photo, square) : map.view };
}
