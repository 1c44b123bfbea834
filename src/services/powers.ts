import type { Move, Turn } from '../game/types.ts';
import { type Actor, mayHandle } from './actor.ts';
import type { Overview } from './games.ts';

export interface Powers {
  rule: boolean;
  rethink: boolean;
  bench: boolean;
  prompt: boolean;
}

/** Which of a move's buttons a table should offer this person. The services check again when one is pressed. */
export function powersOver(actor: Actor, overview: Overview, turn: Turn, move: Move): Powers {
  const live = move.answer !== null && !move.replaced && turn.status !== 'undone' && !overview.game.ended;
  const piece = overview.pieces.find(({ id }) => id === move.pieceId);
  return {
    rule: live,
    rethink: live && mayHandle(actor, move) && overview.turn?.id === turn.id,
    bench: live && piece !== undefined && !piece.benched && mayHandle(actor, piece),
    prompt: move.answer !== null && mayHandle(actor, move),
  };
}
