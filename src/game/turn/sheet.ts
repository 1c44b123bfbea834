// The numbered list that goes with the map: one line a piece, and first what needs a decision.

import { type Colour, colourOfPiece } from '../colours.ts';
import { groupBy } from '../lists.ts';
import { type Flag, linkedGroups, surveyMoves } from '../map/paths.ts';
import { listSome } from '../text.ts';
import type { Move, Turn } from '../types.ts';
import type { MoveView } from '../view/move-view.ts';
import { numberOf } from './facts.ts';
import { isStray, type MoveStatus, missedRollCall } from './status.ts';

/** Pieces that the table has to settle something about. */
export interface Decision {
  /** `missing` is for the first photo without the piece. From the second, or once it is benched, it is `off`. */
  kind: 'lost' | 'missing' | 'off' | 'stray' | 'failed' | 'rethink' | 'conflict';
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

/** Two or more pieces that the table should look at together, and why. */
interface Tangle {
  moves: Move[];
  words: string;
}

/** What the roster asks about pairs of look-alikes. Each pair is named once, though both of its pieces may name the other. */
function queriesIn(moves: MoveView[]): Tangle[] {
  const pairs = moves.flatMap((move): Tangle[] => {
    const { query } = move.piece.whereabouts ?? {};
    if (!query?.other || isGone(move) || move.benched) return [];
    const other = moves.find(
      (each) => each.pieceId === query.other?.pieceId && !isGone(each) && each.status !== 'lost',
    );
    const [own, its] = [numberOf(move), other ? numberOf(other) : query.other.name];
    const pair = moves.filter((each) => each === move || each === other);
    if (query.kind === 'stack')
      return move.status === 'off'
        ? [{ moves: pair, words: `${own} is missing: it is stacked with ${its}, or captured` }]
        : [];
    if (!query.at) return [{ moves: pair, words: `${own} may really be ${its}` }];
    return [
      { moves: pair, words: `${other ? listNumbers(pair) : `${own} and ${its}`} may have been taken for each other` },
    ];
  });
  return [...new Map(pairs.map((pair) => [pair.words, pair])).values()];
}

/** Whether the piece is benched, or has been missing for so long that nobody need be asked. */
function isGone({ status, benched, piece }: MoveView): boolean {
  return status === 'off' && (benched || Boolean(piece.whereabouts?.missed));
}

/** A piece has one line, so tangles that share a piece make one decision. */
function conflicts(moves: MoveView[], flags: Flag[]): Decision[] {
  const tangles = [...queriesIn(moves), ...flags.map((flag) => ({ moves: flag.moves, words: describeFlag(flag) }))];
  const share = (a: Move, b: Move): boolean => tangles.some(({ moves }) => moves.includes(a) && moves.includes(b));
  const tangled = moves.filter((move) => share(move, move));
  const groups = linkedGroups(tangled, share);
  const lone = tangled.filter((move) => !groups.some((group) => group.includes(move))).map((move) => [move]);
  return [...groups, ...lone].map((group) => ({
    kind: 'conflict',
    heading: tangles
      .flatMap(({ moves, words }) => (group.some((move) => moves.includes(move)) ? words : []))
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
  if (moves.some(isStray)) return { decisions: decisionOn('stray', moves, 'Not in this photo'), owners: [] };
  const lost = inStatus('lost');
  const clashes = conflicts(moves, surveyMoves(moves, turn.photoSize).flags);
  // A piece has one line, so one that is in a conflict stays there.
  const isFree = (move: MoveView): boolean => !clashes.some((clash) => clash.moves.includes(move));
  const unchanged = inStatus('rethink-failed').filter(isFree);
  const missing = inStatus('off').filter((move) => isFree(move) && !isGone(move));
  const failures = groupBy(inStatus('failed').filter(isFree), ({ text }) => text);
  const decisions = [
    ...decisionOn('lost', lost, again ? describeLost(lost, again) : 'Lost'),
    ...[...failures].flatMap(([reason, failed]) => decisionOn('failed', failed, reason)),
    ...decisionOn(
      'rethink',
      unchanged,
      again ? `No new move came: ${again}, or play the earlier one` : 'No new move came',
    ),
    ...clashes,
    ...decisionOn('missing', missing, again ? 'Missing: captured, or only hidden?' : 'Missing'),
    ...decisionOn('off', moves.filter(isGone), 'Left the board'),
  ];
  const decided = new Set(decisions.flatMap((decision) => decision.moves));
  const others = moves.filter((move) => !decided.has(move));
  const owners = [...groupBy(others, ({ piece }) => piece.ownerName)].map(
    ([name, own]): OwnerGroup => ({ name, colour: colourOfPiece(own[0].piece), moves: own }),
  );
  return { decisions, owners };
}
