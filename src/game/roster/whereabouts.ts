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

/** Whether the roster may spend calls on this piece's place. */
export function isChecked({ whereabouts }: SoughtPiece): boolean {
  return whereabouts?.by === 'roll-call' || whereabouts?.checked === true;
}

export interface Likeness {
  /** The piece has no marker, and others are in its group. */
  alike: boolean;
  marked: boolean;
}

/** What the roster of one turn hands on to the next about a piece. */
export type LastSeen = Pick<Whereabouts, 'earlier' | 'pinned' | 'wasOff'>;

export function planWhereabouts(last: LastSeen, { alike, marked }: Likeness, settings: Settings): Whereabouts {
  if (marked && !last.pinned) return { ...last, by: 'looks' };
  const checked = settings.rollCall && (alike || last.pinned === true);
  if (last.earlier && settings.previousMove) return { ...last, by: 'following', checked };
  return { ...last, by: checked ? 'roll-call' : 'looks' };
}

/**
 * Plans for a piece that is asked again from the same photo. Its trace always stays, and so does a point that it was
 * given, unless it got lost even with that. `after` is the turn's last sighting, if another roll call may be made.
 */
export function replanWhereabouts(move: Move, { alike, marked }: Likeness, after: number | undefined): Whereabouts {
  const { whereabouts = { by: 'looks' } } = move.piece;
  if (whereabouts.by === 'pin') return whereabouts;
  const { earlier, pinned, wasOff, present } = whereabouts;
  const kept = { earlier, pinned, wasOff, present };
  // A marker that was added since is there to put the piece right.
  if (marked && !pinned) return { ...kept, by: 'looks' };
  const isAbsent = move.answer?.state === 'lost' || move.answer?.state === 'off';
  const lacksPoint = whereabouts.by === 'roll-call' && !toldPoint(move);
  if (after !== undefined && (lacksPoint || (isAbsent && (alike || pinned))))
    return { ...kept, by: 'roll-call', after };
  return lacksPoint ? { ...kept, by: 'roll-call', found: null } : { ...whereabouts, doubted: undefined };
}
