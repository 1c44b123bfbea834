import { typeList } from '../discord/controls/game.ts';
import { typeForm, typeSavedView } from '../discord/controls/setup.ts';
import type { Command, Option } from '../discord/interactions/command.ts';
import { openForm } from '../discord/interactions/control.ts';
import { bold } from '../discord/views/markdown.ts';
import { returnedTextView } from '../discord/views/notices.ts';
import { LIMITS } from '../game/limits.ts';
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
        if (!name || !description) return openForm(context, typeForm, [actor.game.id], { name, description, model });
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
        if (!name && !description && !model) return openForm(context, typeForm, [actor.game.id, id]);
        await context.reply(typeSavedView(types.edit(actor, id, { name, description, model }), false));
      },
    },
    remove: {
      description: 'Remove a piece type that has no pieces (manager)',
      options: [typeOption],
      async run(context, options) {
        const type = context.services.types.remove(context.actor(), options.requiredText('type'));
        const content = `Removed the piece type ${bold(type.name)}. In case you want it back, this was its description.`;
        await context.reply({ content, ...returnedTextView(type.description) });
      },
    },
    list: { description: 'List the piece types', run: (context) => typeList.run(context) },
  },
};
