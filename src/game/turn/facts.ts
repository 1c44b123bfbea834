// What there is to tell of a move, in plain text. Its view holds these facts.

import { awaitsRollCall } from '../roster/whereabouts.ts';
import { inOneLine } from '../text.ts';
import type { Answer, Move } from '../types.ts';
import { describeProblem, PRESS_RETRY } from './advice.ts';
import { describeOverturned, describeRuling } from './rulings.ts';
import { awaitsBench, isDoubted } from './status.ts';
import { describeOrigin, describeRoll } from './summary.ts';

export interface Detail {
  kind: 'speech' | 'ruling' | 'dice' | 'rethink' | 'position';
  /** The text explains itself, so a table shows it with no label. */
  text: string;
}

export interface Facts {
  moved: boolean;
  label: string;
  /** What the piece does; or why it has no move, and what to do about that. */
  text: string;
  /** The details that this move has, in the order to show them. */
  details: Detail[];
  /** Small print on how the answer came about. */
  origin: string[];
  thinking: string;
}

const LABELS: Record<Answer['state'], string> = {
  moved: 'MOVE',
  lost: 'Lost',
  off: 'Missing',
  'no-move': 'No move',
  failed: 'No move',
  cancelled: 'No move',
};

/** What a piece is known by on the map and the sheet. */
export function numberOf({ slot, piece }: Pick<Move, 'slot' | 'piece'>): number {
  return piece.number ?? slot + 1;
}

export function describeAskedAgain({ reasked, aside, answer }: Move, again: string): string {
  // In the past tense, because this is still on show after a retry has replaced that move.
  if (aside && answer) return 'This try did not change its move';
  if (!reasked) return '';
  const { by, failure } = reasked;
  if (!failure) return `${by} has asked it again. This stands until its new move is in`;
  return `${by} asked it again, but no new move came, so this one stands. ${describeProblem(failure.text, failure.advice, again)}`;
}

/** Says who has taken back what was said of the move: a ruling, or that its piece was gone. */
function describeSecondThoughts(move: Move): string {
  const { answer, broughtBackBy, piece } = move;
  if (piece.whereabouts?.cameBack && !move.overturned) return 'seen again, so back from the bench';
  return answer?.state === 'off' && broughtBackBy ? `${broughtBackBy} brought it back` : describeOverturned(move);
}

/** What a piece's line on a sheet says after its name. Each part is shortened by itself, so that none hides another. */
export function lineOf(move: Move, shorten = (text: string): string => text): string {
  const { answer, ruling, reasked } = move;
  const notes = [reasked && (reasked.failure ? 'rethink failed' : 'thinking again'), describeSecondThoughts(move)];
  const lead = notes.flatMap((note) => (note ? `(${note}) ` : [])).join('');
  if (ruling?.struck) return `${lead}struck by ${ruling.by}`;
  if (ruling) return `${lead}${shorten(inOneLine(ruling.text))} (ruling by ${ruling.by})`;
  return lead + (answer?.state === 'moved' ? shorten(inOneLine(answer.text)) : labelOf(move).toLowerCase());
}

function labelOf(move: Move): string {
  if (move.answer?.state === 'off' && move.benched) return 'Off the board';
  return move.answer ? LABELS[move.answer.state] : awaitsRollCall(move) ? 'Waiting for the roll call' : 'Thinking';
}

/** `again` is how one tries again where this is shown, or empty if one cannot. */
export function factsOf(move: Move, again = PRESS_RETRY): Facts {
  const { answer, ruling } = move;
  const rethink = move.rethinks.at(-1);
  const { words, query } = move.piece.whereabouts ?? {};
  const dice = answer?.rolls.map(describeRoll).join('; ');
  const details: [Detail['kind'], string | null | undefined][] = [
    ['ruling', ruling && describeRuling(ruling)],
    ['rethink', describeSecondThoughts(move)],
    ['rethink', describeAskedAgain(move, again)],
    ['rethink', answer && isDoubted(move) ? 'A second look is checking where it stands. Wait before you move it' : ''],
    ['rethink', query?.kind === 'swap' && !move.replaced ? `It may have been taken for ${query.other?.name}` : ''],
    ['rethink', query?.kind === 'stack' && awaitsBench(move) ? `It may be stacked with ${query.other?.name}` : ''],
    ['speech', answer?.speech && `“${answer.speech}”`],
    ['dice', dice && `Dice: ${dice}`],
    ['rethink', rethink && `${move.aside ? 'Asked by' : 'Rethought for'} ${rethink.by}: ${rethink.reason}`],
    ['rethink', move.piece.whereabouts?.by === 'pin' ? `Pointed out${words ? `: ${words}` : ' on the photo'}` : ''],
    ['position', answer?.position && `Position: ${answer.position}`],
  ];
  return {
    moved: answer?.state === 'moved',
    label: labelOf(move),
    text: answer ? describeProblem(answer.text, answer.advice, again) : '',
    details: details.flatMap(([kind, text]) => (text ? { kind, text } : [])),
    origin: describeOrigin(move),
    thinking: answer?.thinking ?? '',
  };
}
