// What lies behind a move's button.

import { colourOfPiece, stripeColour } from '../../game/colours.ts';
import { withoutEmphasis } from '../../game/emphasis.ts';
import type { MoveStatus } from '../../game/turn/status.ts';
import { MOVE_ACTIONS, type MoveAction, type TapAction } from '../../game/view/actions.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { TAPS } from '../../services/moves/taps.ts';
import type { Context } from '../interactions/context.ts';
import { type Control, choiceField, type Form, textField } from '../interactions/control.ts';
import { button, buttons, choice, type Row, type View } from '../views/components.ts';
import { bold, escapeText } from '../views/markdown.ts';
import { type Paging, textPages } from '../views/pages.ts';

function wholeMove({ answer, label, text, details, origin, thinking }: MoveView, soFar: string): string {
  const named = (name: string, value: string | undefined): string =>
    value ? `${bold(`${name}:`)} ${escapeText(value)}` : '';
  return [
    named(label, text),
    ...details.map((detail) => escapeText(detail.text)),
    named('Model', answer ? [answer.model, ...origin].join('. ') : undefined),
    named('Thinking', withoutEmphasis(answer ? thinking : soFar || 'It has only just begun.')),
  ]
    .filter(Boolean)
    .join('\n');
}

/** The action that a move most likely needs, by its status. For any other status it is a rethink. */
const MAIN_ACTIONS: Partial<Record<MoveStatus, MoveAction>> = { lost: 'point', off: 'still-there' };

/** Each action's control has the action's name. */
function actionButtons({ id, status }: MoveView, actions: MoveAction[]): Row[] {
  const main = MAIN_ACTIONS[status] ?? 'rethink';
  return buttons(
    ...actions.map((name) => button(MOVE_ACTIONS[name].label, [name, id], name === main ? 'main' : 'plain')),
  );
}

/** Takes a one-tap action. Returns a sentence that says what it did, and the move as it is now. */
export function tap(
  { services, actor }: Context,
  action: TapAction,
  moveId: number,
): { content: string; move: MoveView } {
  const said = TAPS[action](services, actor, moveId);
  const { move } = services.moves.view(actor.game, moveId, actor);
  return { content: `${bold(move.piece.name)} ${said}`, move };
}

/** The answer offers the taps that are open now, such as the one that takes this one back. */
export function tapControl(name: TapAction): Control {
  return (context, moveId = 0) => {
    const { content, move } = tap(context, name, moveId);
    const taps = move.actions.filter((action) => MOVE_ACTIONS[action].kind === 'tap');
    return { content, components: actionButtons(move, taps) };
  };
}

export function openMove({ services, actor }: Context, moveId = 0, page?: number): View {
  const { turn, move } = services.moves.view(actor.game, moveId, actor);
  const actions = move.actions.filter((action) => MOVE_ACTIONS[action].kind !== 'check');
  const paging: Paging = {
    title: `${move.piece.name} · ${move.piece.ownerName} · turn ${turn.number}`,
    address: ['move', move.id],
    page,
    colour: stripeColour(colourOfPiece(move.piece)),
    extra: actionButtons(move, actions),
  };
  return {
    ...textPages(paging, wholeMove(move, services.moves.thinkingSoFar(move))),
    content: turn.status === 'undone' ? 'This turn was undone.' : move.replaced ? 'It has been asked again since.' : '',
  };
}

export async function showPrompt(context: Context, moveId = 0): Promise<void> {
  // A file, because only a file can hold the text exactly and at any length.
  const data = Buffer.from(context.services.moves.prompt(context.actor, moveId));
  await context.reply({ content: 'This is exactly what the piece was told.', files: [{ name: 'prompt.txt', data }] });
}

export const rethinkForm: Form = {
  open(context, moveId = 0) {
    const { move } = context.services.moves.allow(context.actor, moveId, 'rethink');
    return {
      title: `Rethink: ${move.piece.name}`,
      fields: [
        textField('reason', 'Why should it choose again?', 'reason', {
          help: 'The piece reads this, and so does the table.',
          placeholder: 'That square is taken.',
          required: true,
        }),
      ],
    };
  },
  submit(context, { values }, moveId = 0) {
    const move = context.services.moves.rethink(context.actor, moveId, values.reason ?? '');
    return `${bold(move.piece.name)} is thinking again. Its new move will be posted in the channel.`;
  },
};

export const rulingForm: Form = {
  open(context, moveId = 0) {
    const { piece, ruling } = context.services.moves.allow(context.actor, moveId, 'ruling').move;
    const options = [
      choice('Something else happened', 'record', 'Say what, below'),
      choice('Strike the move', 'strike', 'It did not happen'),
      ...(ruling ? [choice('Take the ruling back', 'withdraw', 'The move stands as the piece gave it')] : []),
    ];
    return {
      title: `Ruling: ${piece.name}`,
      fields: [
        choiceField('kind', 'Ruling', options, ruling?.struck ? 'strike' : 'record'),
        textField('text', 'What really happened?', 'ruling', {
          placeholder: 'It was blocked, and stopped on C3.',
          value: ruling?.text,
        }),
      ],
    };
  },
  submit(context, { values: { kind, text } }, moveId = 0) {
    const { piece, ruling, benched } = context.services.moves.rule(context.actor, moveId, kind, text);
    const said = !ruling ? 'stands as it gave it' : ruling.struck ? 'is struck' : 'now shows your ruling';
    return `The move of ${bold(piece.name)} ${said}.${benched ? ' The piece is benched.' : ''}`;
  },
};
