import { originHere, showArrival } from '../discord/controls/setup.ts';
import { action } from '../discord/interactions/command.ts';
import { nameOption, required, textOption } from './options.ts';

export const clone = action({
  description: "Make a game here with another game's rules, settings and piece types",
  options: {
    code: required(textOption('The five letters of the game to copy')),
    name: nameOption('What the copy is called'),
  },
  run(context, { code, name }) {
    const { access, games } = context.services;
    return showArrival(context, games.clone(access.byCode(code), name, originHere(context)));
  },
});
