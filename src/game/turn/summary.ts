// What both tables and the terminal say about a turn, in plain text.

import { groupBy } from '../lists.ts';
import { awaitsRollCall } from '../roster/whereabouts.ts';
import { formatNumber, plural } from '../text.ts';
import type { Answer, Move, Roll, Spending, Turn } from '../types.ts';
import { describeProblem } from './advice.ts';
import { isDoubted, isStray, statusOf } from './status.ts';

export const SCRIPTED_MODEL = 'scripted/demo';

export function describeProgress(turn: Turn, moves: Move[]): string {
  const countOf = (state: Answer['state']): number => moves.filter(({ answer }) => answer?.state === state).length;
  const [moved, lost, off] = [countOf('moved'), countOf('lost'), countOf('off')];
  const count = `${moved} of ${moves.length}`;
  const absent = `${lost > 0 ? `, ${lost} lost` : ''}${off > 0 ? `, ${off} missing` : ''}`;
  switch (turn.status) {
    case 'running': {
      const sought = moves.filter((move) => awaitsRollCall(move) && !isDoubted(move)).length;
      const doubted = moves.filter(isDoubted).length;
      const again = moves.filter((move) => statusOf(move) === 'rethinking').length;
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
      if (moves.some(isStray)) return 'This photo shows none of the pieces, so nothing has changed. Take another';
      const failed = moves.filter((move) => statusOf(move) === 'rethink-failed').length;
      const but = failed > 0 ? `, but ${plural(failed, 'rethink')} failed` : '';
      const without = moves.length - moved - lost - off;
      if (moved < moves.length) return `${count} moved${absent}${without > 0 ? `, ${without} with no move` : ''}${but}`;
      return `${moved === 1 ? 'The piece has moved' : `All ${moved} pieces have moved`}${but}`;
    }
  }
}

/** `delay` is why some pieces are waiting, or empty. */
export function describeProgressWithDelay(view: { turn: Turn; moves: Move[]; delay: string }): string {
  const { turn, moves, delay } = view;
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
export function groupFailures<M extends Move>(moves: M[]): [M, ...M[]][] {
  return [...groupBy(moves, (move) => sharedFault(move) ?? move.id).values()];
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
