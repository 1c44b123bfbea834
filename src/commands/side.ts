import { sideListView } from '../discord/controls/side-form.ts';
import type { Command } from '../discord/interactions/command.ts';
import { bold, escapeText } from '../discord/views/markdown.ts';
import { returnedTextView } from '../discord/views/notices.ts';
import { writeSideLines } from '../game/sides/side-lines.ts';
import { describeSpares } from '../game/sides/sides.ts';
import { sideOption } from './options.ts';

export const side: Command = {
  name: 'side',
  description: 'The teams of pieces in this game',
  subcommands: {
    add: {
      description: 'Add a side (manager)',
      run: (context) => context.openForm(['side-edit', context.actor().game.id]),
    },
    edit: {
      description: "Change a side's name, colour, looks or pieces (manager)",
      options: [sideOption],
      run(context, options) {
        const { game } = context.actor();
        const { id } = context.services.sides.find(game, options.requiredText('side'));
        return context.openForm(['side-edit', game.id, id]);
      },
    },
    move: {
      description: 'Change the order in which the sides play (manager)',
      options: [
        sideOption,
        { name: 'position', description: 'Its new place in the order; 1 plays first', type: 'number', required: true },
      ],
      async run(context, options) {
        context.services.sides.move(context.actor(), options.requiredText('side'), options.number('position') ?? 0);
        await context.reply({ ...sideListView(context), content: 'This is the order now.' });
      },
    },
    remove: {
      description: 'Remove a side (manager)',
      options: [sideOption],
      async run(context, options) {
        const { sides } = context.services;
        const actor = context.actor();
        const { id, name, setup } = sides.find(actor.game, options.requiredText('side'));
        const said = `Removed the side ${bold(name)}. ${escapeText(describeSpares(sides.remove(actor, id)))}`.trim();
        if (setup.length === 0) return context.reply(said);
        const content = `${said} In case you want the side back, this was its set-up.`;
        await context.reply({ content, ...returnedTextView(writeSideLines(setup)) });
      },
    },
    list: { description: 'List the sides, and who plays each', run: (context) => context.reply(sideListView(context)) },
  },
};
