import type { Command } from '../discord/command.ts';
import { openForm } from '../discord/control.ts';
import { arrivalView, channelName, gatherRules, newGameForm, originHere } from '../discord/controls/setup.ts';
import { nameOption, rulesOptions } from './options.ts';

export const newgame: Command = {
  name: 'newgame',
  description: 'Make a game in this channel',
  options: [nameOption('What the game is called'), ...rulesOptions],
  async run(context, options) {
    const origin = originHere(context);
    const name = options.text('name');
    const { rules, receipt } = await gatherRules(context, options.text('rules'), options.file('rules_file'));
    if (rules === undefined) return openForm(context, newGameForm, [], { name });
    const blueprint = { name: name ?? channelName(context), rules, settings: {}, pieceTypes: [] };
    await context.reply(arrivalView(context, context.services.games.create(blueprint, origin), receipt));
  },
};
