// Works a turn's roster out from what a sink holds, and hands the sink what it decides.

import type { Store } from '../../db/store.ts';
import { type Placing, type Roster, rosterOf } from '../../game/roster/roster.ts';
import { isCurrent } from '../../game/turn/status.ts';
import type { Move, Turn, Whereabouts } from '../../game/types.ts';
import { noAnswer } from './ask-piece.ts';
import { readRecord } from './game-sink.ts';
import type { Sink } from './sink.ts';

export function readRoster(store: Store, turn: Turn): Roster {
  return rosterOf(readRecord(store, turn));
}

function withWhereabouts(move: Move, whereabouts: Whereabouts): Move {
  return { ...move, piece: { ...move.piece, whereabouts } };
}

function applyPlacing(sink: Sink, { move, found, why, disputed }: Placing, after: number): void {
  const { earlier, pinned, wasOff, present } = move.piece.whereabouts ?? {};
  const failure = found === null ? why : undefined;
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
  // An answer that was given from the wrong place does not stand, and neither do the objections to it.
  if (move.answer) placed = sink.replace({ ...placed, rethinks: [] }, { by: 'A second look', how: 'second-look' });
  else sink.savePiece(placed);
  if (typeof found === 'string') sink.answer(placed, noAnswer(placed, found, why));
}

/** Marks just the doubted ones, among a turn's moves, as waiting for a second look. */
export function markDoubted(sink: Sink, among: Move[], doubted: Move[]): void {
  for (const move of among) {
    const { whereabouts } = move.piece;
    const isDoubted = doubted.some(({ id }) => id === move.id);
    if (whereabouts && isDoubted !== (whereabouts.doubted ?? false))
      sink.savePiece(withWhereabouts(move, { ...whereabouts, doubted: isDoubted || undefined }));
  }
}

/** Hands the sink all that the roster can decide now, and returns the calls that it still needs. */
export function applyRoster(sink: Sink, busy: ReadonlySet<string>): Roster['calls'] {
  for (;;) {
    const record = sink.read();
    const { placings, doubted, calls } = rosterOf(record, busy);
    for (const placing of placings) applyPlacing(sink, placing, record.sightings.at(-1)?.id ?? 0);
    if (placings.length > 0) continue;
    markDoubted(sink, record.moves.filter(isCurrent), doubted);
    return calls;
  }
}
