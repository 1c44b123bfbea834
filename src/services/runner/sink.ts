import type { Alignment } from '../../game/alignment.ts';
import type { TurnRecord } from '../../game/roster/roster.ts';
import type { Answer, Bystander, Habits, Move, Reasking, Sighting } from '../../game/types.ts';

/** Holds the moves that a run asks for, and takes all of its results. A run writes nothing anywhere else but its cost. */
export interface Sink {
  read(): TurnRecord;
  /** The moves that have no answer, oldest first. */
  pending(): Move[];
  /** Makes the writes in `work` as one change. If it throws a `UserError`, none is made, and the run tries again. */
  change<T>(work: () => T): T;
  answer(move: Move, answer: Answer): void;
  /** Keeps what the roster has added to the move's snapshot. */
  savePiece(move: Move): void;
  /** Marks the move of this id as replaced, and returns a pending copy of `move` that takes its place. */
  replace(move: Move, replaced: Reasking): Move;
  /** The sighting gets an id that is higher than any before it. */
  addSighting(sighting: Omit<Sighting, 'id'>): void;
  setAlignment(alignment: Alignment): void;
  setHabits(habits: Habits): void;
  /** Takes a bystander off the bench. With `move`, it plays this turn after all, in the next free slot. */
  bringBack(bystander: Bystander, move: Bystander['move']): void;
  /** Every move has its answer, and no roll call is due. */
  finish(): void;
  /** A piece has written more of its thinking. */
  onThinking(): void;
}
