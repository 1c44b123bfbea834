// What a move's snapshot says about where its piece stands, and how each piece of a turn is to find itself.
import type { Move, Point, Settings, SoughtPiece, Whereabouts } from '../types.ts';

/** Pieces of one type are a group, unless their sides differ in looks. A roll call lists them under this name. */
export function groupOf({ typeName, side, looks }: Pick<SoughtPiece, 'typeName' | 'side' | 'looks'>): string {
  return looks ? `${side} ${typeName}` : typeName;
}

/** The point that the piece was given in its turn's photo, by the roster or by a person. */
export function toldPoint({ piece }: { piece: Pick<SoughtPiece, 'whereabouts'> }): Point | undefined {
  const found = piece.whereabouts?.found;
  return found && typeof found === 'object' ? found : undefined;
}

export function awaitsRollCall({ piece: { whereabouts }, answer }: Move): boolean {
  return !answer && whereabouts?.by === 'roll-call' && whereabouts.found === undefined;
}

/** Whether the roster answered for the piece, so that it had no call of its own. */
export function wasNotAsked({ piece }: Pick<Move, 'piece'>): boolean {
  return typeof piece.whereabouts?.found === 'string';
}

/** Whether the piece has answered that it is lost, or not on the board. */
export function isAbsent({ answer }: Pick<Move, 'answer'>): boolean {
  return answer?.state === 'lost' || answer?.state === 'off';
}

/** A piece that a photo benched is looked for until it has been missing in this many photos. */
const WATCHED_FOR = 5;

/** Whether a benched piece is worth a list of its own. After that it is noticed only if its look-alikes are listed. */
export function isWatched({ missed = 0 }: LastSeen = {}): boolean {
  return missed < WATCHED_FOR;
}

export interface Likeness {
  /** The piece has no marker, and others are in its group. */
  alike: boolean;
  marked: boolean;
}

/** What the roster of one turn hands on to the next about a piece. */
export type LastSeen = Pick<
  Whereabouts,
  'earlier' | 'pinned' | 'missed' | 'present' | 'cameBack' | 'afterStray' | 'swapped'
>;

/** The part of a piece's whereabouts that holds however it is placed. */
export function lastSeenIn({
  earlier,
  pinned,
  missed,
  present,
  cameBack,
  afterStray,
  swapped,
}: LastSeen = {}): LastSeen {
  return { earlier, pinned, missed, present, cameBack, afterStray, swapped };
}

export function planWhereabouts(last: LastSeen, { alike, marked }: Likeness, settings: Settings): Whereabouts {
  if (marked && !last.pinned) return { ...last, by: 'looks' };
  if (settings.rollCall) return { ...last, by: alike || last.pinned ? 'roll-call' : 'looks' };
  return { ...last, by: last.earlier && settings.previousMove ? 'following' : 'looks' };
}

/**
 * Plans for a piece that is asked again from the same photo. Its trace always stays, and so does a point that it was
 * given, unless it got lost even with that. `after` is the turn's last sighting, if another roll call may be made.
 */
export function replanWhereabouts(move: Move, { alike, marked }: Likeness, after: number | undefined): Whereabouts {
  const { whereabouts = { by: 'looks' } } = move.piece;
  if (whereabouts.by === 'pin') return whereabouts;
  const kept = lastSeenIn(whereabouts);
  // A marker that was added since is there to put the piece right.
  if (marked && !kept.pinned) return { ...kept, by: 'looks' };
  const lacksPoint = whereabouts.by === 'roll-call' && !toldPoint(move);
  if (after !== undefined && (lacksPoint || (isAbsent(move) && (alike || kept.pinned))))
    return { ...kept, by: 'roll-call', after };
  return lacksPoint ? { ...kept, by: 'roll-call', found: null } : { ...whereabouts, doubted: undefined };
}
