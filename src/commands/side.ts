import { sideListView } from '../discord/controls/side-form.ts';
import { action, type Command } from '../discord/interactions/command.ts';
import { bold, escapeText } from '../discord/views/markdown.ts';
import { returnedTextView } from '../discord/views/notices.ts';
import { writeSideLines } from '../game/sides/side-lines.ts';
import { describeSpares } from '../game/sides/sides.ts';
import { required, sideOption } from './options.ts';

export const side: Command = {
  description: 'The teams of pieces in this game',
  subcommands: {
    add: {
      description: 'Add a side (manager)',
      run: (context) => context.openForm(['side-edit', context.actor.game.id]),
    },
    edit: action({
      description: "Change a side's name, colour, looks or pieces (manager)",
      options: { side: required(sideOption()) },
      run(context, { side }) {
        const { game } = context.actor;
        return context.openForm(['side-edit', game.id, context.services.sides.find(game, side).id]);
      },
    }),
    move: action({
      description: 'Change the order in which the sides play (manager)',
      options: {
        side: required(sideOption()),
        position: { description: 'Its new place in the order; 1 plays first', type: 'number', required: true },
      },
      run(context, { side, position }) {
        context.services.sides.move(context.actor, side, position);
        return { ...sideListView(context), content: 'This is the order now.' };
      },
    }),
    remove: action({
      description: 'Remove a side (manager)',
      options: { side: required(sideOption()) },
      run({ services: { sides }, actor }, { side }) {
        const { id, name, setup } = sides.find(actor.game, side);
        const said = `Removed the side ${bold(name)}. ${escapeText(describeSpares(sides.remove(actor, id)))}`.trim();
        if (setup.length === 0) return said;
        const content = `${said} In case you want the side back, this was its set-up.`;
        return { content, ...returnedTextView(writeSideLines(setup)) };
      },
    }),
    list: { description: 'List the sides, and who plays each', run: (context) => sideListView(context) },
  },
};
