// What lies behind a move's button.

import { colourOfPiece, stripeColour } from '../../game/colours.ts';
import { withoutEmphasis } from '../../game/emphasis.ts';
import { LIMITS } from '../../game/limits.ts';
import { factsOf } from '../../game/turn/facts.ts';
import type { Move } from '../../game/types.ts';
import { movePermissions, retryWords } from '../../services/moves/move-permissions.ts';
import type { Control, Form } from '../interactions/control.ts';
import { button, buttons, choice } from '../views/components.ts';
import { bold, escapeText } from '../views/markdown.ts';
import { moveAddress } from '../views/moves.ts';
import { textPages } from '../views/pages.ts';

function wholeMove(move: Move, soFar: string, again: string): string {
  const { answer } = move;
  const { label, text, details, origin, thinking } = factsOf(move, again);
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

export const openMove: Control = {
  name: 'move',
  async run(context, moveId = 0, page) {
    const { moves, games } = context.services;
    const actor = context.actor();
    const { turn, move } = moves.find(actor.game, moveId);
    const overview = games.overview(actor.game);
    const can = movePermissions(actor, overview, turn, move);
    const [isOff, isLost] = [move.answer?.state === 'off', move.answer?.state === 'lost'];
    const actions = buttons(
      can.rethink && button('Rethink', [rethinkForm.name, move.id], isOff || isLost ? 'plain' : 'main'),
      can.pointOut && button('Point it out', ['point', move.id], isLost ? 'main' : 'plain'),
      can.rule && button('Ruling', [rulingForm.name, move.id]),
      can.capture && button('Bench', ['capture', move.id]),
      can.bringBack && button('Bring back', ['bring-back', move.id], isOff ? 'main' : 'plain'),
      can.prompt && button('Prompt', [showPrompt.name, move.id]),
    );
    const paging = {
      title: `${move.piece.name} · ${move.piece.ownerName} · turn ${turn.number}`,
      address: moveAddress(move.id),
      page,
      colour: stripeColour(colourOfPiece(move.piece)),
    };
    await context.show({
      ...textPages(paging, wholeMove(move, moves.thinkingSoFar(move), retryWords(overview, turn)), actions),
      content:
        turn.status === 'undone' ? 'This turn was undone.' : move.replaced ? 'It has been asked again since.' : '',
    });
  },
};

/** A message may have several menus of moves, and Discord wants each to have an id of its own. */
export const pickMove: Control = { name: 'pick', run: (context, _menu, moveId = 0) => openMove.run(context, moveId) };

export const showPrompt: Control = {
  name: 'prompt',
  async run(context, moveId = 0) {
    // A file, because only a file can hold the text exactly and at any length.
    const data = Buffer.from(context.services.moves.prompt(context.actor(), moveId));
    await context.reply({ content: 'This is exactly what the piece was told.', files: [{ name: 'prompt.txt', data }] });
  },
};

export const rethinkForm: Form = {
  name: 'rethink',
  open(context, moveId = 0) {
    const { move } = context.services.moves.toRethink(context.actor(), moveId);
    return {
      title: `Rethink: ${move.piece.name}`,
      fields: [
        {
          id: 'reason',
          kind: 'paragraph',
          label: 'Why should it choose again?',
          help: 'The piece reads this, and so does the table.',
          placeholder: 'That square is taken.',
          max: LIMITS.reason,
          required: true,
        },
      ],
    };
  },
  async submit(context, { values }, moveId = 0) {
    const move = context.services.moves.rethink(context.actor(), moveId, values.reason ?? '');
    await context.show(`${bold(move.piece.name)} is thinking again. Its new move will be posted in the channel.`);
  },
};

export const rulingForm: Form = {
  name: 'ruling',
  open(context, moveId = 0) {
    const { piece, ruling } = context.services.moves.toRuleOn(context.actor(), moveId).move;
    const options = [
      choice('Something else happened', 'record', 'Say what, below'),
      choice('Strike the move', 'strike', 'It did not happen'),
      ...(ruling ? [choice('Take the ruling back', 'withdraw', 'The move stands as the piece gave it')] : []),
    ];
    return {
      title: `Ruling: ${piece.name}`,
      fields: [
        {
          id: 'kind',
          kind: 'choice',
          label: 'Ruling',
          required: true,
          options,
          value: ruling?.struck ? 'strike' : 'record',
        },
        {
          id: 'text',
          kind: 'paragraph',
          label: 'What really happened?',
          placeholder: 'It was blocked, and stopped on C3.',
          max: LIMITS.ruling,
          value: ruling?.text,
        },
      ],
    };
  },
  async submit(context, { values: { kind, text } }, moveId = 0) {
    const { piece, ruling } = context.services.moves.rule(context.actor(), moveId, kind, text);
    const said = !ruling ? 'stands as it gave it' : ruling.struck ? 'is struck' : 'now shows your ruling';
    await context.show(`The move of ${bold(piece.name)} ${said}.`);
  },
};
