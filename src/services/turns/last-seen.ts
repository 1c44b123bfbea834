import type { Store } from '../../db/store.ts';
import { FIRST_HABITS } from '../../game/roster/habits.ts';
import type { LastSeen } from '../../game/roster/whereabouts.ts';
import type { Bystander, Game, Habits, Piece, Turn } from '../../game/types.ts';
import { readRoster } from '../runner/roster.ts';

/** A piece that may be in the next photo, and what is known of its place. */
export interface Expected extends Pick<Bystander, 'benched'> {
  piece: Piece;
  last: LastSeen;
}

/** What the latest turn hands on to the next. A benched piece is left out, unless its counter may still be on the board. */
export function whereLastSeen(
  store: Store,
  game: Game,
  turn: Turn | undefined,
  pieces: Piece[],
): { expected: Expected[]; habits: Habits } {
  const { places = [], habits = FIRST_HABITS } = turn ? readRoster(store, turn) : {};
  const benchings = store.benchings.standing(game.id);
  const expected = pieces.flatMap((piece): Expected[] => {
    const place = places.find(({ pieceId }) => pieceId === piece.id);
    const last = { ...place?.lastSeen, swapped: habits.swapped?.model };
    const { benched, cause, turnId } = benchings.get(piece.id) ?? {};
    if (!piece.benched) {
      const isBroughtBack = last.missed && benched === false && cause !== 'photo' && turnId === turn?.id;
      return [{ piece, last: isBroughtBack ? { ...last, missed: 0, present: true } : last }];
    }
    if (!game.settings.rollCall || !last.earlier) return [];
    if (!benched || cause === 'photo') return [{ piece, last, benched: 'by-photo' }];
    // Most such counters are taken off the board, so it counts as missed once already.
    return cause !== 'ruling' && place?.at ? [{ piece, last: { ...last, missed: 1 }, benched: 'by-players' }] : [];
  });
  return { expected, habits };
}
