// The numbered list that goes with the map: one line a piece, and first what needs a decision.

import { type Colour, colourOfPiece } from '../colours.ts';
import { groupBy } from '../lists.ts';
import { type Flag, linkedGroups, surveyMoves } from '../map/paths.ts';
import { listSome } from '../text.ts';
import type { Move, Turn } from '../types.ts';
import type { MoveView } from '../view/move-view.ts';
import { numberOf } from './facts.ts';
import { type MoveStatus, missedRollCall } from './status.ts';

/** Pieces that the table has to settle something about. */
export interface Decision {
  kind: 'lost' | 'off' | 'failed' | 'rethink' | 'conflict';
  heading: string;
  moves: [MoveView, ...MoveView[]];
}

export interface OwnerGroup {
  name: string;
  colour: Colour;
  moves: MoveView[];
}

export interface Sheet {
  decisions: Decision[];
  /** Every piece that is in no decision. */
  owners: OwnerGroup[];
}

function listNumbers(moves: Move[]): string {
  const numbers = moves.map(numberOf);
  return numbers.length > 1 ? `${numbers.slice(0, -1).join(', ')} and ${numbers.at(-1)}` : String(numbers[0]);
}

/** Geometry can only suspect a conflict. The rules may allow it, and the points may be wrong. */
function describeFlag({ kind, moves }: Flag): string {
  if (kind === 'arrival')
    return `${listNumbers(moves.slice(0, -1))} may arrive where ${listNumbers(moves.slice(-1))} stays`;
  const what = { claim: 'may claim the same spot', meet: 'may meet', swap: 'may swap places' }[kind];
  return `${listNumbers(moves)} ${what}`;
}

function conflicts(moves: MoveView[], flags: Flag[]): Decision[] {
  const share = (a: Move, b: Move): boolean => flags.some((flag) => flag.moves.includes(a) && flag.moves.includes(b));
  const flagged = moves.filter((move) => share(move, move));
  // A piece has one line, so flags that share a piece make one decision.
  return linkedGroups(flagged, share).map((group) => ({
    kind: 'conflict',
    heading: flags
      .filter((flag) => group.some((move) => flag.moves.includes(move)))
      .map(describeFlag)
      .join('; '),
    moves: group as Decision['moves'],
  }));
}

function decisionOn(kind: Decision['kind'], [first, ...others]: MoveView[], heading: string): Decision[] {
  return first ? [{ kind, heading, moves: [first, ...others] }] : [];
}

/** A line under a decision is not under its owner's name, so the heading has to say who is wanted. */
function describeLost(lost: Move[], again: string): string {
  const owners = [...new Set(lost.map(({ ownerNow }) => ownerNow ?? 'the manager'))];
  const pointing = `${listSome(owners, 3)} can point ${lost.length > 1 ? 'them' : 'it'} out`;
  return lost.some(missedRollCall)
    ? `Lost: ${again} for a new roll call. If that fails, ${pointing}`
    : `Lost: ${pointing}`;
}

/** A turn's current moves as one viewer sees them. `retryWords` is how they ask again, or empty if they cannot. */
export interface SeenTurn {
  turn: Pick<Turn, 'photoSize'>;
  moves: MoveView[];
  retryWords: string;
}

export function sheetOf({ turn, moves, retryWords: again }: SeenTurn): Sheet {
  const inStatus = (wanted: MoveStatus): MoveView[] => moves.filter(({ status }) => status === wanted);
  const lost = inStatus('lost');
  const failures = groupBy(inStatus('failed'), ({ text }) => text);
  const clashes = conflicts(moves, surveyMoves(moves, turn.photoSize).flags);
  // A piece has one line, so one that is in a conflict stays there.
  const unchanged = inStatus('rethink-failed').filter((move) => !clashes.some((clash) => clash.moves.includes(move)));
  const decisions = [
    ...decisionOn('lost', lost, again ? describeLost(lost, again) : 'Lost'),
    ...[...failures].flatMap(([reason, failed]) => decisionOn('failed', failed, reason)),
    ...decisionOn(
      'rethink',
      unchanged,
      again ? `No new move came: ${again}, or play the earlier one` : 'No new move came',
    ),
    ...clashes,
    ...decisionOn('off', inStatus('off'), 'Left the board'),
  ];
  const decided = new Set(decisions.flatMap((decision) => decision.moves));
  const others = moves.filter((move) => !decided.has(move));
  const owners = [...groupBy(others, ({ piece }) => piece.ownerName)].map(
    ([name, own]): OwnerGroup => ({ name, colour: colourOfPiece(own[0].piece), moves: own }),
  );
  return { decisions, owners };
}
