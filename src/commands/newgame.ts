import type { Command } from '../discord/command.ts';
import { openForm } from '../discord/control.ts';
import { arrivalView, channelName, gatherRules, newGameForm, originHere } from '../discord/controls/setup.ts';
import { findExample, listExamples } from '../files/examples.ts';
import { nameOption, rulesOptions } from './options.ts';

export const newgame: Command = {
  name: 'newgame',
  description: 'Make a game in this channel',
  options: [
    nameOption('What the game is called'),
    ...rulesOptions,
    {
      name: 'example',
      description: 'Start from a game that is ready to play',
      type: 'text',
      choices: () =>
        listExamples().map(({ id, blueprint, summary }) => ({ name: `${blueprint.name}: ${summary}`, value: id })),
    },
  ],
  async run(context, options) {
    const origin = originHere(context);
    const name = options.text('name');
    const { rules, receipt } = await gatherRules(context, options.text('rules'), options.file('rules_file'));
    const example = options.text('example');
    const base = example ? findExample(example) : undefined;
    if (!base && rules === undefined) return openForm(context, newGameForm, [], { name });
    const blueprint = {
      settings: {},
      pieceTypes: [],
      ...base,
      name: name ?? base?.name ?? channelName(context),
      rules: rules ?? base?.rules ?? '',
    };
    await context.reply(arrivalView(context, context.services.games.create(blueprint, origin), receipt));
  },
};
