import { wasNotAsked } from '../../game/roster/whereabouts.ts';
import { PRESS_RETRY } from '../../game/turn/advice.ts';
import { hasLeft, isCurrent, isThinking } from '../../game/turn/summary.ts';
import type { Move, Piece, Turn } from '../../game/types.ts';
import type { Overview } from '../games/games.ts';
import { type Actor, mayHandle } from '../people/actor.ts';

export interface MovePermissions {
  rule: boolean;
  rethink: boolean;
  pointOut: boolean;
  /** Bench the piece, as captured in this turn. */
  capture: boolean;
  bringBack: boolean;
  prompt: boolean;
}

/** Whether the move's turn took its piece, and any player may still take that back. */
export function canBringBack(
  move: Move,
  piece: Pick<Piece, 'benched' | 'ownerId'> | undefined,
  isLatest: boolean,
): boolean {
  if (!piece || piece.ownerId === null || isThinking(move)) return false;
  return (move.benched && piece.benched) || (isLatest && hasLeft(move));
}

/** Which of a move's buttons a table should offer this person. The services check again when one is pressed. */
export function movePermissions(actor: Actor, overview: Overview, turn: Turn, move: Move): MovePermissions {
  const live = !isThinking(move) && isCurrent(move) && turn.status !== 'undone' && !overview.game.ended;
  const piece = overview.pieces.find(({ id }) => id === move.pieceId);
  const isLatest = overview.turn?.id === turn.id;
  const mayAsk = live && isLatest && piece !== undefined;
  return {
    rule: live,
    rethink: mayAsk && mayHandle(actor, piece),
    pointOut: mayAsk && (mayHandle(actor, piece) || hasLeft(move)),
    capture: mayAsk && !piece.benched,
    bringBack: live && canBringBack(move, piece, isLatest),
    prompt: move.answer !== null && !wasNotAsked(move) && mayHandle(actor, move),
  };
}

/** How one tries again in this turn. It is empty once play has moved on, as there is then no such button. */
export function retryWords(overview: Overview, turn: Turn): string {
  return overview.turn?.id === turn.id && !overview.game.ended ? PRESS_RETRY : '';
}
