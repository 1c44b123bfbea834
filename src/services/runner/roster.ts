// Works a turn's roster out from what a sink holds, and hands the sink what it decides.

import { isDeepStrictEqual } from 'node:util';
import type { Store } from '../../db/store.ts';
import { type Placing, type Roster, rosterOf, type TurnRecord, type UnderWay } from '../../game/roster/roster.ts';
import { lastSeenIn } from '../../game/roster/whereabouts.ts';
import type { Move, Turn, Whereabouts } from '../../game/types.ts';
import { noAnswer } from './ask-piece.ts';
import { readRecord } from './game-sink.ts';
import type { Sink } from './sink.ts';

export function readRoster(store: Store, turn: Turn): Roster {
  return rosterOf(readRecord(store, turn));
}

export function withWhereabouts<Has extends Pick<Move, 'piece'>>(move: Has, whereabouts: Whereabouts): Has {
  return { ...move, piece: { ...move.piece, whereabouts } };
}

function applyPlacing(sink: Sink, { moves, habits }: TurnRecord, { moveId, found, why }: Placing): void {
  const move = moves.find(({ id }) => id === moveId) as Move;
  const [failure, swapped] = [found === null ? why : undefined, habits.swapped?.model];
  let placed = withWhereabouts(move, {
    ...lastSeenIn(move.piece.whereabouts),
    by: 'roll-call',
    found,
    failure,
    swapped,
  });
  // An answer that was given from the wrong place does not stand, and neither do the objections to it.
  if (move.answer) placed = sink.replace({ ...placed, rethinks: [] }, { by: 'A second look', how: 'second-look' });
  else sink.savePiece(placed);
  if (typeof found === 'string') sink.answer(placed, noAnswer(placed, found, why));
}

/** With the alignments given up, the pieces are followed from the earlier photos instead. */
function mend(sink: Sink, { turn, habits, alignments }: TurnRecord, model: string | undefined): void {
  if (model) sink.setHabits({ ...habits, swapped: { model, turnId: turn.id } });
  else for (const alignment of alignments) sink.setAlignment({ ...alignment, homography: null, changes: null });
}

function saveNotes(sink: Sink, moves: Move[], notes: Roster['notes']): void {
  for (const move of moves) {
    const [{ whereabouts }, note] = [move.piece, notes.get(move.id)];
    if (!whereabouts || !note) continue;
    const { doubted = false, query } = whereabouts;
    // What is stored has been through JSON, which drops the fields that are undefined.
    if (!isDeepStrictEqual(JSON.parse(JSON.stringify(note)), JSON.parse(JSON.stringify({ doubted, query }))))
      sink.savePiece(withWhereabouts(move, { ...whereabouts, ...note }));
  }
}

/** Hands the sink all that the roster can decide now, and returns the roster that says what is still to be done. */
export function applyRoster(sink: Sink, underWay: UnderWay): Roster {
  for (;;) {
    const record = sink.read();
    const roster = rosterOf(record, underWay);
    const { mistake, placings, returns } = roster;
    if (mistake) mend(sink, record, mistake.swappedBy);
    else if (placings.length > 0) for (const placing of placings) applyPlacing(sink, record, placing);
    else if (returns[0]) {
      const { bystander, at } = returns[0];
      const whereabouts = { ...bystander.whereabouts, by: 'roll-call', found: at, missed: 0, cameBack: true } as const;
      sink.bringBack(bystander, bystander.move && withWhereabouts(bystander.move, whereabouts));
    } else {
      saveNotes(sink, record.moves, roster.notes);
      return roster;
    }
  }
}
