// How a move stands. Everything that depends on an answer's state asks here.
import type { Move } from '../types.ts';

/** What the table has to do about a move. */
export type MoveStatus =
  /** The piece has yet to answer. */
  | 'thinking'
  /** It has been asked again, and this move stands until the new one is in. */
  | 'rethinking'
  /** It was asked again and gave no new move, and nobody has yet settled for this one. */
  | 'rethink-failed'
  /** The piece gave a move, and nobody has ruled on it. */
  | 'moved'
  /** It cannot tell which piece it is. */
  | 'lost'
  /** It is not in the photo. It is missing until it is benched. */
  | 'off'
  /** It gave no move for another reason, such as a fault or a cancelled turn. */
  | 'failed'
  /** The players have had the last word: they ruled on it, or benched, removed or brought back a piece with no move. */
  | 'settled'
  /** Another move counts for its piece. */
  | 'superseded';

export function statusOf(move: Move): MoveStatus {
  const { answer, reasked, ruling } = move;
  const isInPlay = !move.benched && move.pieceId !== null;
  if (!answer) return 'thinking';
  if (!isCurrent(move)) return 'superseded';
  if (reasked && !reasked.failure) return 'rethinking';
  if (reasked && isInPlay && !move.ticked) return 'rethink-failed';
  if (ruling) return 'settled';
  if (answer.state === 'moved') return 'moved';
  if (answer.state === 'off') return hasLeft(move) ? 'off' : 'settled';
  if (!isInPlay) return 'settled';
  return answer.state === 'lost' ? 'lost' : 'failed';
}

/** Whether this is the one move that counts for its piece: it has not been replaced, and waits to replace no other. */
export function isCurrent({ replaced, aside }: Move): boolean {
  return !replaced && !aside;
}

/** Whether the piece is thinking, either for the first time or again while this move stands. */
export function isThinking(move: Move): boolean {
  return ['thinking', 'rethinking'].includes(statusOf(move));
}

/** Whether there is something to carry out on the board: the piece's own move, or a ruling in its place. */
export function stands({ answer, ruling }: Move): boolean {
  return ruling ? !ruling.struck : answer?.state === 'moved';
}

/** Whether the piece is not in this turn's photo, and no player has struck that or brought the piece back. */
export function hasLeft(move: Move): boolean {
  return move.answer?.state === 'off' && isCurrent(move) && !move.ruling?.struck && move.broughtBackBy === null;
}

/** Whether the piece is missing: it is not in the photo, and has yet to be benched. */
export function awaitsBench(move: Move): boolean {
  return statusOf(move) === 'off' && !move.benched && move.pieceId !== null;
}

/** Whether the turn's photo shows none of the pieces. Such a turn changes nothing. */
export function isStray({ piece }: Move): boolean {
  return piece.whereabouts?.query?.kind === 'stray';
}

/** Whether the piece is missing in a second photo running, so that `auto_bench` benches it at the next one. */
export function willBeBenched(move: Move): boolean {
  return hasLeft(move) && !isStray(move) && (move.piece.whereabouts?.missed ?? 0) > 0;
}

export function isDoubted({ piece, replaced }: Move): boolean {
  return piece.whereabouts?.doubted === true && !replaced;
}

/** A piece that is missing would only say so again. */
export function canRetry(move: Move): boolean {
  return ['lost', 'failed', 'rethink-failed'].includes(statusOf(move));
}

/** Whether the piece is lost because the roll call gave it no point. One retry then does more than much pointing. */
export function missedRollCall(move: Move): boolean {
  return statusOf(move) === 'lost' && Boolean(move.piece.whereabouts?.failure);
}
