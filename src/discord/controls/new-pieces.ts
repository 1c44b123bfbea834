// From nothing to an instructed piece: one button and one form.

import { UserError } from '../../game/errors.ts';
import { parseCount } from '../../game/pieces.ts';
import { type SideState, sidesOfPlayer, sidesToReinforce } from '../../game/sides/sides.ts';
import { optionalText, plural } from '../../game/text.ts';
import { requireNotEnded } from '../../services/people/actor.ts';
import type { NewPieces } from '../../services/pieces/pieces.ts';
import type { Context } from '../interactions/context.ts';
import {
  choiceField,
  type Field,
  type Form,
  MOST_FIELDS,
  type Outcome,
  type Submission,
  textField,
} from '../interactions/control.ts';
import { button, buttons, choice, MOST_CHOICES, type View } from '../views/components.ts';
import { bold, nameList } from '../views/markdown.ts';
import { listPages } from '../views/pages.ts';
import { howToPlayATurn } from '../views/panel.ts';
import { nextSteps } from '../views/pieces.ts';

export const markerField: Field = textField('marker', 'Marker', 'marker', {
  help: 'A mark that it can be known by in the photo. It needs none.',
  placeholder: 'blue sticker on top',
});

export const instructionField: Field = textField('instruction', 'Instruction', 'instruction', {
  help: 'Your advice to it. It holds every turn until you change it.',
  placeholder: 'Stay near the others and take no risks.',
});

const NO_SIDE = 0;

function sidesToChoose({ services, actor: { game } }: Context): SideState[] {
  return sidesToReinforce(services.sides.list(game), game.settings);
}

/** If the player is on one side, that is chosen already. */
function sideFields(context: Context): Field[] {
  const sides = sidesToChoose(context).slice(0, MOST_CHOICES - 1);
  if (sides.length === 0) return [];
  const options = [...sides.map(({ id, name }) => choice(name, id)), choice('No side', NO_SIDE)];
  const [own, another] = sidesOfPlayer(sides, context.actor.player);
  return [choiceField('side_id', 'Side', options, own && !another ? String(own.id) : undefined)];
}

/** Earlier releases' forms have the field `side`, which names a side by one of its pieces. */
function chosenSide({ side_id: sideId, side: pieceId }: Submission['values']): NewPieces['side'] {
  if (sideId) return Number(sideId) || null;
  if (pieceId) return Number(pieceId) === NO_SIDE ? null : { pieceId: Number(pieceId) };
  return undefined;
}

export function addPieces(context: Context, input: NewPieces): View {
  const { services, actor, table } = context;
  const added = services.pieces.add(actor, input);
  const [only] = added.length === 1 ? added : [];
  const sharedMarker = !only && added[0]?.marker;
  const isSideless = input.side === undefined && added.some(({ side }) => !side) && sidesToChoose(context).length > 0;
  const lines = [
    `**${nameList(added)}** ${only ? 'is' : 'are'} in play, owned by ${bold(actor.name)}.`,
    input.instruction?.trim()
      ? 'Your instruction is saved.'
      : `Give ${only ? 'it' : 'each'} an instruction if you like.`,
    table.readsMessages && `You can also advise ${only ? 'it in its' : 'each in its own'} thread, which is on its way.`,
    `To play a turn, ${howToPlayATurn(table.readsMessages)}.`,
    isSideless &&
      `\n⚠️ ${only ? 'It is' : 'They are'} on no side. To reinforce a side instead, use \`/piece remove\`, and then **New piece**, which asks for the side.`,
    sharedMarker &&
      '\nThey all have the same marker, so they cannot tell themselves apart. Give each its own under **My pieces**.',
  ];
  return {
    content: lines.filter(Boolean).join(' '),
    components: nextSteps(added, actor.game.id, button('New piece', ['new-piece', actor.game.id])),
  };
}

export function newPiece(context: Context, page?: number): Outcome {
  const { game } = context.actor;
  const types = context.services.types.list(game);
  if (types.length <= MOST_CHOICES) return context.openForm(['piece-form', game.id]);
  return listPages({
    title: 'Which type of piece?',
    address: ['new-piece', game.id],
    page,
    items: types.map(({ id, name, description }) => ({
      markdown: bold(name),
      choice: choice(name, id, description),
    })),
    menu: ['Choose a type', ['piece-form', game.id]],
  });
}

export const pieceForm: Form = {
  open(context, typeId) {
    const { types } = context.services;
    const { actor } = context;
    requireNotEnded(actor);
    const offered = typeId ? [types.find(actor.game, typeId)] : types.list(actor.game).slice(0, MOST_CHOICES);
    if (offered.length === 0) {
      throw new UserError('This game has no piece types yet. Its manager adds them with /piecetype add.', 'missing');
    }
    const options = offered.map(({ id, name, description }) => choice(name, id, description));
    return {
      title: 'New piece',
      fields: [
        choiceField('type', 'Type', options, options.length === 1 ? options[0]?.value : undefined),
        ...sideFields(context),
        instructionField,
        textField('name', 'Name', 'pieceName', { help: 'Leave it empty for one after its type.' }),
        { id: 'count', kind: 'line', label: 'How many', placeholder: '1', max: 3 },
      ],
    };
  },
  submit(context, { values }) {
    const { type, count, name, marker, instruction } = values;
    // Asking for a piece says plainly enough that they want to play.
    context.services.players.joinFromDiscord(context.actor, context.user);
    const side = chosenSide(values);
    return addPieces(context, { type: Number(type), side, count: parseCount(count), name, marker, instruction });
  },
};

/**
 * Nothing offers this form any more, but its buttons are still in channels. With a piece's id, it goes on from the
 * piece after that one.
 */
export const markersForm: Form = {
  open(context, afterId = 0) {
    const unmarked = context.services.pieces.unmarked(context.actor).filter(({ id }) => id > afterId);
    if (unmarked.length === 0) throw new UserError('Your look-alikes all have markers. To change one, use My pieces.');
    const hints = ['blue sticker on top', 'red rubber band', 'stands on a coin', 'paper hat', 'dot of tape'];
    const fields = unmarked
      .slice(0, MOST_FIELDS)
      .map(({ id, name }, at) => textField(String(id), name, 'marker', { placeholder: hints[at] }));
    return { title: 'How does each piece know itself?', fields };
  },
  submit({ services, actor }, { values }) {
    const given = Object.entries(values).filter(([, marker]) => optionalText('marker', marker));
    for (const [id, marker] of given) services.pieces.edit(actor, Number(id), { marker });
    const lastId = Math.max(...Object.keys(values).map(Number));
    const left = services.pieces.unmarked(actor);
    const more = left.some(({ id }) => id > lastId);
    return {
      content: `Saved ${plural(given.length, 'marker')}.${left.length > 0 ? ` Still unmarked: ${nameList(left)}.` : ''}`,
      components: buttons(
        left.length > 0 && button('Add more markers', ['markers', actor.game.id, more ? lastId : 0], 'main'),
        button('My pieces', ['my-pieces', actor.game.id]),
      ),
    };
  },
};
