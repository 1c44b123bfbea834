import { originHere, showArrival } from '../discord/controls/setup.ts';
import type { Command } from '../discord/interactions/command.ts';
import { nameOption } from './options.ts';

export const clone: Command = {
  name: 'clone',
  description: "Make a game here with another game's rules, settings and piece types",
  options: [
    { name: 'code', description: 'The five letters of the game to copy', type: 'text', required: true },
    nameOption('What the copy is called'),
  ],
  async run(context, options) {
    const { access, games } = context.services;
    const source = access.byCode(options.requiredText('code'));
    await showArrival(context, games.clone(source, options.text('name'), originHere(context)));
  },
};
