// How each piece of a turn is to find itself in the photo.
import type { Move, PieceSnapshot, Point, Settings, Trace, Turn, Whereabouts } from '../types.ts';

export interface PlayedTurn {
  turn: Turn;
  moves: Move[];
}

interface Looks {
  /** It has no marker, and others are of its type. */
  alike: boolean;
  marked: boolean;
}

/** The point that the piece was given in its turn's photo, by the roll call or by a person. */
export function toldPoint({ piece }: { piece: Pick<PieceSnapshot, 'whereabouts'> }): Point | undefined {
  const found = piece.whereabouts?.found;
  return found && typeof found === 'object' ? found : undefined;
}

export function awaitsRollCall({ piece: { whereabouts }, answer }: Move): boolean {
  return !answer && whereabouts?.by === 'roll-call' && whereabouts.found === undefined;
}

/** The roll call gave its answer for it, and no call of its own was made. */
export function wasNotAsked({ piece }: Pick<Move, 'piece'>): boolean {
  return typeof piece.whereabouts?.found === 'string';
}

/** Where it stands in its turn's photo, as far as anyone knows. */
export function knownPoint(move: Move): Point | undefined {
  const { state, at } = move.answer ?? {};
  return state === 'lost' || state === 'off' ? undefined : (at ?? toldPoint(move));
}

function traceIn(turn: Turn, move: Move): Trace | undefined {
  const at = knownPoint(move);
  const to = move.ruling?.struck ? null : (move.answer?.to ?? null);
  return at && { turnId: turn.id, photoSize: turn.photoSize, at, to, ruling: move.ruling?.text ?? '' };
}

function lastTrace(pieceId: number, recent: PlayedTurn[], alike: boolean): Pick<Whereabouts, 'earlier' | 'pinned'> {
  for (const { turn, moves } of recent) {
    const move = moves.find((each) => each.pieceId === pieceId);
    // A piece that sat a turn out may have been put back anywhere. A lost look-alike would only get lost the same way.
    if (!move || (alike && move.answer?.state === 'lost')) break;
    const earlier = traceIn(turn, move);
    if (earlier) return { earlier, pinned: move.piece.whereabouts?.pinned };
  }
  return {};
}

/** `recent` are the last few turns whose points count, newest first. */
export function planWhereabouts(
  pieceId: number,
  { alike, marked }: Looks,
  recent: PlayedTurn[],
  settings: Settings,
): Whereabouts | undefined {
  const { earlier, pinned } = lastTrace(pieceId, recent, alike);
  if (marked && !pinned) return undefined;
  if (earlier && settings.previousMove) return { by: 'following', earlier, pinned };
  return settings.rollCall && (alike || pinned) ? { by: 'roll-call', earlier, pinned } : undefined;
}

/**
 * For a piece that is asked again from the same photo. A point that it has stands, unless it got lost even with that.
 */
export function replanWhereabouts(move: Move, { alike, marked }: Looks, mayCallRoll: boolean): Whereabouts | undefined {
  const { whereabouts } = move.piece;
  if (whereabouts?.by === 'pin') return whereabouts;
  // A marker that was added since is there to put the piece right.
  if (marked && !whereabouts?.pinned) return undefined;
  if (move.answer?.state === 'lost' && alike && mayCallRoll) return { by: 'roll-call', pinned: whereabouts?.pinned };
  if (whereabouts?.by !== 'roll-call' || toldPoint(move)) return whereabouts;
  return { ...whereabouts, found: mayCallRoll ? undefined : null };
}
