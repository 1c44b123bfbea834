// What both tables and the terminal say about a turn, in plain text.

import { awaitsRollCall } from '../roster/whereabouts.ts';
import { formatNumber, plural } from '../text.ts';
import type { Answer, Move, Roll, Ruling, Spending, Turn } from '../types.ts';
import { describeProblem } from './advice.ts';

export const SCRIPTED_MODEL = 'scripted/demo';

/** Whether this is the one move that counts for its piece: it has not been replaced, and waits to replace no other. */
export function isCurrent({ replaced, aside }: Move): boolean {
  return !replaced && !aside;
}

/** Whether the piece is thinking, either for the first time or again while this move stands. */
export function isThinking({ answer, reasked }: Move): boolean {
  return !answer || (reasked !== null && !reasked.failure);
}

/** Whether the piece gave no move, and nobody has yet ruled on that or benched the piece. */
export function isUnsettled(move: Move): boolean {
  const { answer, ruling, benched } = move;
  return answer !== null && answer.state !== 'moved' && !ruling && isCurrent(move) && !benched && move.pieceId !== null;
}

/** Whether the piece is off the board in this turn's photo. A ruling that strikes this takes it back. */
export function hasLeft(move: Move): boolean {
  return move.answer?.state === 'off' && isCurrent(move) && !move.ruling?.struck;
}

/** Whether the piece has left the board, and no ruling says more. The sheet names all such pieces in one line. */
export function isOffBoard(move: Move): boolean {
  return hasLeft(move) && !move.ruling;
}

/** Whether a ruling says no more than "Captured" or "It was taken by the fox". Such a ruling benches its piece. */
export function saysCaptured(ruling: string): boolean {
  return /^(?:it )?(?:was |is |got )?(?:captured|taken)(?: by [^.,;]{1,80})?[.!]?$/i.test(ruling);
}

export function isDoubted({ piece, replaced }: Move): boolean {
  return piece.whereabouts?.doubted === true && !replaced;
}

/** A piece that is off the board would only say so again. */
export function canRetry(move: Move): boolean {
  if (move.reasked?.failure) return !move.ticked && !move.benched && move.pieceId !== null;
  return isUnsettled(move) && move.answer?.state !== 'off';
}

/** Whether the piece is lost, and nobody has settled that. */
export function isLost(move: Move): boolean {
  return isUnsettled(move) && move.answer?.state === 'lost';
}

/** Whether the piece is lost because the roll call gave it no point. One retry then does more than much pointing. */
export function missedRollCall(move: Move): boolean {
  return isLost(move) && Boolean(move.piece.whereabouts?.failure);
}

/** Whether the piece was asked again and gave no new move, and nobody has yet settled for its earlier one. */
export function hasFailedRethink(move: Move): boolean {
  return Boolean(move.reasked?.failure) && canRetry(move);
}

export function describeProgress(turn: Turn, moves: Move[]): string {
  const countOf = (state: Answer['state']): number => moves.filter(({ answer }) => answer?.state === state).length;
  const [moved, lost, off] = [countOf('moved'), countOf('lost'), countOf('off')];
  const count = `${moved} of ${moves.length}`;
  const absent = `${lost > 0 ? `, ${lost} lost` : ''}${off > 0 ? `, ${off} off the board` : ''}`;
  switch (turn.status) {
    case 'running': {
      const sought = moves.filter((move) => awaitsRollCall(move) && !isDoubted(move)).length;
      const doubted = moves.filter(isDoubted).length;
      const again = moves.filter((move) => move.answer && isThinking(move)).length;
      const rollCall = sought > 0 ? `A roll call is finding ${plural(sought, 'piece')}. ` : '';
      const secondLook = doubted > 0 ? `A second look is checking ${plural(doubted, 'piece')}. ` : '';
      return `${rollCall}${secondLook}${count} ${moved === 1 ? 'has' : 'have'} moved${absent}${again > 0 ? `, ${again} thinking again` : ''}`;
    }
    case 'undone':
      return `Undone by ${turn.stoppedBy}. Its moves do not count`;
    case 'cancelled':
      return `Cancelled by ${turn.stoppedBy} after ${count} had moved${absent}`;
    case 'interrupted':
      return `Interrupted after ${count} had moved, because Piecemind was stopped`;
    case 'done': {
      const failed = moves.filter(hasFailedRethink).length;
      const but = failed > 0 ? `, but ${plural(failed, 'rethink')} failed` : '';
      const without = moves.length - moved - lost - off;
      if (moved < moves.length) return `${count} moved${absent}${without > 0 ? `, ${without} with no move` : ''}${but}`;
      return `${moved === 1 ? 'The piece has moved' : `All ${moved} pieces have moved`}${but}`;
    }
  }
}

/** `delay` is why some pieces are waiting, or empty. */
export function describeProgressWithDelay({
  turn,
  moves,
  delay,
}: {
  turn: Turn;
  moves: Move[];
  delay: string;
}): string {
  return [describeProgress(turn, moves), delay || describeUnplaced(moves)].filter(Boolean).join('. ');
}

/** Why the roll call gave some pieces no point. It is empty if it gave every piece one. */
export function describeUnplaced(moves: Move[]): string {
  const unplaced = moves.filter(({ piece }) => piece.whereabouts?.failure);
  const [first] = unplaced;
  if (!first) return '';
  const who =
    unplaced.length === 1
      ? `${first.piece.name} had to find itself`
      : `${unplaced.length} pieces had to find themselves`;
  return `${first.piece.whereabouts?.failure?.replace(/(?<![.!?])$/, '.')} So ${who}.`;
}

/** Pieces that failed for the same reason form one group, so that the reason is told once. */
export function groupFailures(moves: Move[], reasonOf = sharedFault): [Move, ...Move[]][] {
  const groups = new Map<string | number, [Move, ...Move[]]>();
  for (const move of moves) {
    const key = reasonOf(move) ?? move.id;
    const group = groups.get(key);
    if (group) group.push(move);
    else groups.set(key, [move]);
  }
  return [...groups.values()];
}

export function sharedFault({ answer, aside }: Move): string | null {
  return answer?.state === 'failed' && !aside && answer.rolls.length === 0
    ? describeProblem(answer.text, answer.advice)
    : null;
}

/** Why an answer no longer counts, for a list that also holds the later one. It is empty if none replaced it. */
export function describeReplaced({ replaced }: Move): string {
  if (!replaced) return '';
  if (replaced.how === 'second-look') return 'A second look did not find it there, so this answer does not count';
  return `Replaced by a ${replaced.how}`;
}

export function describeRoll({ dice, faces, total }: Roll): string {
  return faces.length === 1 && faces[0] === total ? `${dice}: ${total}` : `${dice}: ${total} (${faces.join(', ')})`;
}

/** Small print on how an answer came about. */
export function describeOrigin({ answer, piece }: Move): string[] {
  if (!answer) return [];
  const notes: string[] = [];
  if (answer.model === SCRIPTED_MODEL) notes.push('Scripted, not a real model');
  if (answer.model !== piece.model) notes.push(`${piece.model} was down, so ${answer.model} was asked`);
  if (answer.zooms > 0) notes.push(`Looked closer ${plural(answer.zooms, 'time')}`);
  return notes;
}

export function describeCost(cost: Pick<Spending, 'usd'> & Partial<Spending>): string {
  const { usd, calls, unpricedCalls = 0, guessedCalls = 0 } = cost;
  if (unpricedCalls > 0 && unpricedCalls === calls) return 'cost unknown';
  const amount = usd === 0 ? '$0' : usd < 0.001 ? 'under $0.001' : `about $${usd.toFixed(usd < 0.1 ? 3 : 2)}`;
  const known = guessedCalls > 0 ? `${amount} (a guess)` : amount;
  return unpricedCalls > 0 ? `${known}, plus ${plural(unpricedCalls, 'call')} of unknown cost` : known;
}

export function describeSpending(spending: Spending): string {
  const input = spending.input + spending.cacheRead + spending.cacheWrite;
  return `${formatNumber(input)} tokens in, ${formatNumber(spending.output)} out, ${describeCost(spending)}`;
}

export function describeRuling({ by, text, struck }: Ruling): string {
  return `${struck ? 'Struck' : 'Ruling'} by ${by}${text && `: ${text}`}`;
}

/** For a photo that came during a turn: why it waits, and the label of the button that plays it. */
export function describeHeld(replaces: Turn | undefined): { notice: string; label: string } {
  if (!replaces) {
    const notice = 'A piece was still thinking, so this photo was not played. You can play it as the next turn.';
    return { notice, label: 'Play this photo' };
  }
  return {
    notice: `Turn ${replaces.number} was still running, so this photo was not played. You can discard that turn and play this photo in its place.`,
    label: 'Play this one instead',
  };
}
