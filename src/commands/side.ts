import { sideForm, sideList } from '../discord/controls/side-form.ts';
import type { Command } from '../discord/interactions/command.ts';
import { openForm } from '../discord/interactions/control.ts';
import { bold } from '../discord/views/markdown.ts';
import { returnedTextView } from '../discord/views/notices.ts';
import { writeSideLines } from '../game/side-lines.ts';
import { sideOption } from './options.ts';

export const side: Command = {
  name: 'side',
  description: 'The teams of pieces in this game',
  subcommands: {
    add: {
      description: 'Add a side (manager)',
      run: (context) => openForm(context, sideForm, [context.actor().game.id]),
    },
    edit: {
      description: "Change a side's name, colour, looks or pieces (manager)",
      options: [{ ...sideOption('Which side'), required: true }],
      run(context, options) {
        const { game } = context.actor();
        const { pieces } = context.services.sides.find(game, options.requiredText('side'));
        return openForm(context, sideForm, [game.id, pieces[0]?.id ?? 0]);
      },
    },
    remove: {
      description: 'Remove a side (manager)',
      options: [{ ...sideOption('Which side'), required: true }],
      async run(context, options) {
        const { name, pieces, waiting } = context.services.sides.remove(context.actor(), options.requiredText('side'));
        const kept = waiting.length < pieces.length ? ' Pieces that have owners stay theirs.' : '';
        const content = `Removed the side ${bold(name)}.${kept} In case you want it back, these were its pieces.`;
        await context.reply({ content, ...returnedTextView(writeSideLines(pieces)) });
      },
    },
    list: { description: 'List the sides, and who plays each', run: (context) => sideList.run(context) },
  },
};
