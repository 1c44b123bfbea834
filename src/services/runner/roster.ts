// Reads a turn's roster from the store, and stores what it decides.
import type { Store } from '../../db/store.ts';
import { type Placing, type Roster, rosterOf, type TurnRecord } from '../../game/roster/roster.ts';
import { isCurrent } from '../../game/turn/summary.ts';
import type { Move, Turn, Whereabouts } from '../../game/types.ts';
import { noAnswer } from './ask-piece.ts';
import { storeAnswer } from './store-answer.ts';

function readRecord(store: Store, turn: Turn): TurnRecord {
  const [bystanders = [], sightings] = [store.roster.bystanders(turn.id), store.roster.sightings(turn.id)];
  return { turn, moves: store.moves.all(turn.id), bystanders, sightings };
}

export function readRoster(store: Store, turn: Turn): Roster {
  return rosterOf(readRecord(store, turn));
}

function withWhereabouts(move: Move, whereabouts: Whereabouts): Move {
  return { ...move, piece: { ...move.piece, whereabouts } };
}

function storePlacing(store: Store, { move, found, why, disputed }: Placing): void {
  const { earlier, pinned, wasOff, present } = move.piece.whereabouts ?? {};
  const [after, failure] = [store.roster.lastSightingId(move.turnId), found === null ? why : undefined];
  let placed = withWhereabouts(move, {
    by: 'roll-call',
    earlier,
    pinned,
    wasOff,
    present,
    found,
    after,
    disputed,
    failure,
  });
  if (move.answer) {
    // Its answer was given from the wrong place, so it does not stand, and neither do the objections to it.
    store.moves.replace(move.id, { by: 'A second look', how: 'second-look' });
    placed = store.moves.add({ ...placed, rethinks: [] });
  } else store.moves.savePiece(placed);
  if (typeof found === 'string') storeAnswer(store, placed, noAnswer(placed, found, why));
}

/** Marks just the doubted ones, among a turn's moves, as waiting for a second look. */
export function markDoubted({ moves }: Store, among: Move[], doubted: Move[]): void {
  for (const move of among) {
    const { whereabouts } = move.piece;
    const isDoubted = doubted.some(({ id }) => id === move.id);
    if (whereabouts && isDoubted !== (whereabouts.doubted ?? false))
      moves.savePiece(withWhereabouts(move, { ...whereabouts, doubted: isDoubted || undefined }));
  }
}

/** Stores all that the roster can decide now, and returns the calls that it still needs. Call it in a transaction. */
export function applyRoster(store: Store, turn: Turn, busy: ReadonlySet<string>): Roster['calls'] {
  for (;;) {
    const record = readRecord(store, turn);
    const { placings, doubted, calls } = rosterOf(record, busy);
    for (const placing of placings) storePlacing(store, placing);
    if (placings.length > 0) continue;
    markDoubted(store, record.moves.filter(isCurrent), doubted);
    return calls;
  }
}
