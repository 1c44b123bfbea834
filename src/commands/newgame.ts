import { makeGame, originHere } from '../discord/controls/setup.ts';
import { downloadDocument } from '../discord/incoming/attachments.ts';
import { action } from '../discord/interactions/command.ts';
import { findExample, listExamples } from '../documents/game-file/examples.ts';
import { readGameFile } from '../documents/game-file/game-file.ts';
import { UserError } from '../game/errors.ts';
import { nameOption, rulesOptions } from './options.ts';

export const newgame = action({
  description: 'Make a game in this channel',
  options: {
    name: nameOption('What the game is called'),
    ...rulesOptions,
    example: {
      description: 'Start from a game that is ready to play',
      type: 'text',
      choices: () =>
        listExamples().map(({ id, blueprint, summary }) => ({ name: `${blueprint.name}: ${summary}`, value: id })),
    },
    game_file: { description: 'Start from an exported game', type: 'file' },
  },
  async run(context, { name, rules: typed, rules_file, example, game_file }) {
    originHere(context);
    if (example && game_file)
      throw new UserError('You gave both an example and a game file. Use one of them and try again.');
    const given = { name, typed, files: rules_file ? [rules_file] : [] };
    if (example) return makeGame(context, given, { blueprint: findExample(example), receipt: '' });
    if (game_file) {
      await context.defer();
      return makeGame(context, given, readGameFile(await downloadDocument(game_file)));
    }
    return rules_file || typed !== undefined ? makeGame(context, given) : context.openForm(['new-game'], { name });
  },
});
