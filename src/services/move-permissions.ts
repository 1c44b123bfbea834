import { wasNotAsked } from '../game/roster/whereabouts.ts';
import { PRESS_RETRY } from '../game/turn/advice.ts';
import { isCurrent, isThinking } from '../game/turn/summary.ts';
import type { Move, Turn } from '../game/types.ts';
import { type Actor, mayHandle } from './actor.ts';
import type { Overview } from './games.ts';

export interface MovePermissions {
  rule: boolean;
  /** Whoever may ask for a rethink may also point the piece out. */
  rethink: boolean;
  bench: boolean;
  unbench: boolean;
  prompt: boolean;
}

/** Which of a move's buttons a table should offer this person. The services check again when one is pressed. */
export function movePermissions(actor: Actor, overview: Overview, turn: Turn, move: Move): MovePermissions {
  const live = !isThinking(move) && isCurrent(move) && turn.status !== 'undone' && !overview.game.ended;
  const piece = overview.pieces.find(({ id }) => id === move.pieceId);
  const handlesPiece = live && piece !== undefined && mayHandle(actor, piece);
  return {
    rule: live,
    rethink: live && mayHandle(actor, move) && overview.turn?.id === turn.id,
    bench: handlesPiece && !piece.benched,
    unbench: handlesPiece && piece.benched && piece.ownerId !== null,
    prompt: move.answer !== null && !wasNotAsked(move) && mayHandle(actor, move),
  };
}

/** How one tries again in this turn. It is empty once play has moved on, as there is then no such button. */
export function retryWords(overview: Overview, turn: Turn): string {
  return overview.turn?.id === turn.id && !overview.game.ended ? PRESS_RETRY : '';
}
