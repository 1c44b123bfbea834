import type { Store } from '../../db/store.ts';
import type { Answer, Move } from '../../game/types.ts';

/** Stores an answer. One that was asked for in place of a move takes that place only if the piece really gave it. */
export function storeAnswer({ moves }: Store, move: Move, answer: Answer): void {
  const standing = moves.answer(move.id, answer) ? moves.standingFor(move) : undefined;
  if (!standing?.reasked) return;
  const { state, text, advice } = answer;
  if (state === 'cancelled') moves.setReasked(standing.id, null);
  else if (state === 'failed' || state === 'no-move') {
    moves.setReasked(standing.id, { ...standing.reasked, failure: { text, advice } });
  } else {
    moves.replace(standing.id, { by: standing.reasked.by, how: standing.reasked.how });
    moves.bringIn(move.id);
  }
}
