// One piece's way through several turns. Each turn has its own photo, so points are carried over by the alignments.
import { type Alignment, carrier, isInPhoto } from '../alignment.ts';
import { outcomeOf } from '../turn/outcomes.ts';
import type { Move, Turn } from '../types.ts';
import { closeIn, mapOf, type TurnMap } from './geometry.ts';

/** A turn that the piece played, and its move. */
export interface Played {
  turn: Turn;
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

/** A close-up is at least this many rings' radii across, which is about five of the board's spaces. */
const CLOSE_UP = 13;

/** The move as it would be drawn on a later turn's photo, if all of it can be. */
function carried({ turn, move }: Played, onto: Turn, alignments: Alignment[]): Move[] {
  const [{ answer }, carry] = [move, carrier(alignments, turn.id, onto.id)];
  if (!answer?.at || !carry) return [];
  const [at, via, to] = [carry(answer.at), answer.via.map(carry), answer.to && carry(answer.to)];
  if (![at, ...via, to ?? at].every(isInPhoto)) return [];
  return [{ ...move, piece: { ...move.piece, number: turn.number }, answer: { ...answer, at, via, to, aim: null } }];
}

/**
 * `history` is earliest first. The trail is on the first of `photos` to which any two of its steps can be carried. Each
 * step ends where the piece was next seen, since that is not always where it chose to go.
 */
export function trailOf(history: Played[], photos: Turn[], alignments: Alignment[]): Trail | undefined {
  const turn = photos.find((onto) => history.flatMap((played) => carried(played, onto, alignments)).length > 1);
  if (!turn) return undefined;
  const chosen = history.flatMap((played) => carried(played, turn, alignments));
  const steps = chosen.map((move, index): Move => {
    const to = chosen[index + 1]?.answer?.at;
    const { answer } = move;
    if (!to || !answer?.at) return move;
    const via = outcomeOf(answer.at, answer.to ?? answer.at, to, turn.photoSize) === 'made' ? answer.via : [];
    return { ...move, ruling: null, answer: { ...answer, via, to } };
  });
  const rested = { photoSize: turn.photoSize, finishedAt: 0 };
  // Turns in which it stayed would pile their numbers on one ring.
  const stays = mapOf(rested, steps).marks.flatMap(({ kind, move }) => (kind === 'stays' ? move : []));
  const map = mapOf(
    rested,
    steps.filter((step) => step === steps.at(-1) || !stays.includes(step)),
  );
  // A piece is in no conflict with itself.
  const marks = map.marks.map((mark) => ({ ...mark, flagged: false }));
  return { turn, since: steps[0]?.piece.number ?? turn.number, map: { ...map, marks, hazards: [] } };
}

/** The part of a turn's own map around one move, with no other move on it. */
export function closeUpOf({ turn, move }: Played, moves: Move[]): TurnMap {
  const map = mapOf(turn, moves);
  const marks = map.marks.filter((mark) => mark.move.id === move.id);
  const places = marks.flatMap(({ at, via, to, aim, badge }) => [at, ...via, to ?? at, aim ?? at, badge]);
  const { ring } = map.sizes;
  const square = { margin: ring * 2.5, shortest: ring * CLOSE_UP, narrowest: 1 };
  return { ...map, marks, hazards: [], view: places.length > 0 ? closeIn(places, map.photo, square) : map.view };
}
