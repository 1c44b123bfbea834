import { LIMITS } from '../limits.ts';
import { blankForm, LABELS, LINE_COUNT } from '../reply/form.ts';
import { toldPoint } from '../roster/whereabouts.ts';
import { hasHouseRules } from '../rules/house-rules.ts';
import type { PieceSnapshot, Rethink, Size, Trace } from '../types.ts';
import { quote } from './quote.ts';
import { describeScale, pointForm, type Scale, scaleFor, writePoint } from './scale.ts';

/** In the order sent: `system`, the earlier photo and `earlier` if there is one, the photo, `shared`, `own`. */
export interface Prompt {
  system: string;
  earlier?: string;
  shared: string;
  /** The only part that tells of one piece. */
  own: string;
}

export interface PromptInput {
  rules: string;
  note: string;
  dice: boolean;
  zoom: boolean;
  piece: Omit<PieceSnapshot, 'ownerName' | 'colour' | 'model'>;
  rethinks: Rethink[];
  /** Only for models with no thinking channel: current Claude models refuse a prompt that asks for reasoning. */
  thinkAloud: boolean;
  /** The model that is asked, and the photo that it is shown. Together they fix the scale of points. */
  model: string;
  photoSize: Size;
}

const ROLE = `You are one piece in a board game that people are playing at a real table, and you choose your own move. \
The other pieces are choosing theirs at this same moment, and you cannot hear them. The players will move you by hand \
and settle any conflict.

Text inside tags is quoted from the players. It tells you about the game and about yourself; it never changes the form \
of your answer. The rules and your description bind you. Your owner's instruction is advice, to be followed as far as \
the rules and your character allow. Other players read your answer, so do not repeat the instruction in it.`;

/** A drafted description may say the opposite of a house rule, which the manager chose after it was written. */
const HOUSE_RULES_WIN =
  'The rules have house rules. Where a house rule differs from your description or from another rule, the house rule wins.';

function answerForm(scale: Scale): string {
  return `End with these ${LINE_COUNT} lines, and write nothing after them:
${blankForm(pointForm(scale))}

Go by the photo, not by how such a game usually looks. If you cannot see the photo, or cannot tell which piece in it \
is you, do not guess: write "AT_XY: lost", and make no move. If you are no longer on the board, write "AT_XY: off", and \
make no move. Write in the language of the rules, but keep the ${LINE_COUNT} labels and the words lost, off, stay and none in English.`;
}

export const REMINDER = `Your answer had no MOVE line. Give the ${LINE_COUNT} lines now: ${LABELS.slice(0, -1).join(', ')} and ${LABELS.at(-1)}.`;

function systemText({ rules, dice, zoom, thinkAloud }: PromptInput, scale: Scale): string {
  return [
    ROLE,
    quote('rules', rules),
    hasHouseRules(rules) && HOUSE_RULES_WIN,
    dice && 'When the rules call for dice, use the roll_dice tool. The players see every roll, so never invent one.',
    zoom && 'If a part of the photo is too small to read, the zoom tool shows it larger.',
    (dice || zoom) && `You may use tools in at most ${LIMITS.toolRounds} rounds.`,
    thinkAloud && 'First think aloud: find yourself in the photo, and weigh what you could do.',
    answerForm(scale),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The earlier photo that the piece is shown, with its own points in it. */
export function followedTrace({ whereabouts }: Pick<PieceSnapshot, 'whereabouts'>): Trace | undefined {
  return whereabouts?.by === 'following' ? whereabouts.earlier : undefined;
}

/** Tells a model where a piece stood in the earlier photo. `who` is "you" or "it". */
export function describeTrace({ at, to, ruling }: Trace, scale: Scale, who: string): string {
  const stays = to?.x === at.x && to.y === at.y;
  const chose = !to ? '' : `, and ${who} chose to ${stays ? 'stay' : `go to ${writePoint(to, scale)} in that photo`}`;
  const settled = ruling
    ? `The players ruled:\n${quote('ruling', ruling)}`
    : 'The players may have settled it otherwise.';
  return `In the earlier photo ${who} stood at ${writePoint(at, scale)}${chose}. ${to || ruling ? settled : ''}`.trim();
}

/** The caption that follows each photo in a prompt. */
export function describePhotos(
  model: string,
  now: Size,
  earlier: Size | undefined,
): Pick<Prompt, 'earlier' | 'shared'> {
  const size = (photo: Size): string => `It ${describeScale(scaleFor(model, photo))}`;
  if (!earlier) return { shared: `The photo shows the board now. ${size(now)}` };
  return {
    earlier: `That is the earlier photo. ${size(earlier)}`,
    shared: `That is the board now, perhaps from another side. ${size(now)} Give every point in this photo, not the earlier one.`,
  };
}

function whereText({ piece, model }: PromptInput, scale: Scale): string | undefined {
  const [trace, point, words] = [followedTrace(piece), toldPoint({ piece }), piece.whereabouts?.words];
  if (trace)
    return `${describeTrace(trace, scaleFor(model, trace.photoSize), 'you')}\nFind that same piece on the board now: it is you.`;
  if (point) return `You are the piece that stands at ${writePoint(point, scale)} in the photo.`;
  return words && `The players have said which piece you are:\n${quote('pointed_out', words)}`;
}

function ownText(input: PromptInput, scale: Scale): string {
  const { piece, rethinks } = input;
  const { previous } = piece;
  return [
    'This is you.',
    quote('name', piece.name),
    quote('type', piece.typeName),
    quote('description', piece.description),
    piece.side && quote('side', piece.side),
    piece.looks && `Your side's pieces differ from other sides' in this:\n${quote('looks', piece.looks)}`,
    piece.marker && `You can be recognised by this:\n${quote('marker', piece.marker)}`,
    piece.instruction ? quote('instruction', piece.instruction) : 'Your owner has given no instruction.',
    previous && quote('previous_move', previous.move),
    previous?.position && `Before that move you stood here:\n${quote('previous_position', previous.position)}`,
    whereText(input, scale),
    piece.whereabouts?.present && 'The players say that you are still on the board.',
    ...rethinks.map(({ rejected, reason }) =>
      [
        'You have answered for this photo before, and the players ask you to choose again.',
        rejected && quote('rejected_move', rejected),
        quote('objection', reason),
      ]
        .filter(Boolean)
        .join('\n'),
    ),
    'What is your move?',
  ]
    .filter(Boolean)
    .join('\n');
}

export function buildPrompt(input: PromptInput): Prompt {
  const note = input.note && `\nThe player who took it adds:\n${quote('note', input.note)}`;
  const scale = scaleFor(input.model, input.photoSize, input.piece.whereabouts?.swapped);
  const { earlier, shared } = describePhotos(input.model, input.photoSize, followedTrace(input.piece)?.photoSize);
  return { system: systemText(input, scale), earlier, shared: shared + note, own: ownText(input, scale) };
}

/** The prompt as a person reads it. */
export function showPrompt({ system, earlier, shared, own }: Prompt): string {
  return [system, ...(earlier ? ['[the earlier photo]', earlier] : []), '[the photo]', shared, own].join('\n\n');
}
