import { confirm, typeList } from '../discord/controls/game.ts';
import { removeType, typeSavedView } from '../discord/controls/setup.ts';
import type { Command, Option } from '../discord/interactions/command.ts';
import { bold, escapeText } from '../discord/views/markdown.ts';
import { LIMITS } from '../game/limits.ts';
import { describeLossOf } from '../game/sides/sides.ts';
import { modelOption, nameOption, typeOption } from './options.ts';

const descriptionOption: Option = {
  name: 'description',
  description: 'Its looks, abilities, limits and personality',
  type: 'text',
  max: LIMITS.description,
};

export const piecetype: Command = {
  name: 'piecetype',
  description: 'The kinds of piece in this game',
  subcommands: {
    add: {
      description: 'Add a piece type (manager)',
      options: [nameOption('Such as "red pawn"'), descriptionOption, modelOption],
      async run(context, options) {
        const actor = context.actor();
        const [name, description, model] = ['name', 'description', 'model'].map((each) => options.text(each));
        if (!name || !description) return context.openForm(['type-form', actor.game.id], { name, description, model });
        await context.reply(typeSavedView(context.services.types.add(actor, { name, description, model }), true));
      },
    },
    edit: {
      description: 'Change a piece type (manager)',
      options: [typeOption, nameOption('Its new name'), descriptionOption, modelOption],
      async run(context, options) {
        const { types } = context.services;
        const actor = context.actor();
        const { id } = types.find(actor.game, options.requiredText('type'));
        const [name, description, model] = ['name', 'description', 'model'].map((each) => options.text(each));
        if (!name && !description && !model) return context.openForm(['type-form', actor.game.id, id]);
        await context.reply(typeSavedView(types.edit(actor, id, { name, description, model }), false));
      },
    },
    remove: {
      description: 'Remove a piece type that has no pieces (manager)',
      options: [typeOption],
      run(context, options) {
        const { types, sides } = context.services;
        const actor = context.actor();
        const { id, name, gameId } = types.toRemove(actor, options.requiredText('type'));
        const loss = describeLossOf(id, sides.list(actor.game));
        if (!loss) return removeType(context, gameId, id);
        return confirm(context, `Remove ${bold(name)}? ${escapeText(loss)}`, 'Remove', ['remove-type', gameId, id]);
      },
    },
    list: { description: 'List the piece types', run: (context) => typeList(context) },
  },
};
