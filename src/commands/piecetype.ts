import { confirm, typeList } from '../discord/controls/game.ts';
import { removeType, typeSavedView } from '../discord/controls/setup.ts';
import { action, type Command } from '../discord/interactions/command.ts';
import { bold, escapeText } from '../discord/views/markdown.ts';
import { LIMITS } from '../game/limits.ts';
import { describeLossOf } from '../game/sides/sides.ts';
import { modelOption, nameOption, textOption, typeOption } from './options.ts';

const descriptionOption = textOption('Its looks, abilities, limits and personality', LIMITS.description);

export const piecetype: Command = {
  description: 'The kinds of piece in this game',
  subcommands: {
    add: action({
      description: 'Add a piece type (manager)',
      options: { name: nameOption('Such as "red pawn"'), description: descriptionOption, model: modelOption },
      run(context, { name, description, model }) {
        const { services, actor } = context;
        if (!name || !description) return context.openForm(['type-form', actor.game.id], { name, description, model });
        return typeSavedView(services.types.add(actor, { name, description, model }), true);
      },
    }),
    edit: action({
      description: 'Change a piece type (manager)',
      options: {
        type: typeOption,
        name: nameOption('Its new name'),
        description: descriptionOption,
        model: modelOption,
      },
      run(context, { type, name, description, model }) {
        const { services, actor } = context;
        const { id } = services.types.find(actor.game, type);
        if (!name && !description && !model) return context.openForm(['type-form', actor.game.id, id]);
        return typeSavedView(services.types.edit(actor, id, { name, description, model }), false);
      },
    }),
    remove: action({
      description: 'Remove a piece type that has no pieces (manager)',
      options: { type: typeOption },
      run(context, { type }) {
        const { services, actor } = context;
        const { id, name, gameId } = services.types.toRemove(actor, type);
        const loss = describeLossOf(id, services.sides.list(actor.game));
        if (!loss) return removeType(context, id);
        return confirm(`Remove ${bold(name)}? ${escapeText(loss)}`, 'Remove', ['remove-type', gameId, id]);
      },
    }),
    list: { description: 'List the piece types', run: (context) => typeList(context) },
  },
};
