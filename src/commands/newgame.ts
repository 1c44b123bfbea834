import { makeGame, originHere } from '../discord/controls/setup.ts';
import { downloadDocument } from '../discord/incoming/attachments.ts';
import type { Command, Options } from '../discord/interactions/command.ts';
import type { Context } from '../discord/interactions/context.ts';
import { findExample, listExamples } from '../documents/game-file/examples.ts';
import { readGameFile } from '../documents/game-file/game-file.ts';
import { UserError } from '../game/errors.ts';
import { nameOption, rulesOptions } from './options.ts';

async function startingPoint(context: Context, options: Options): Promise<ReturnType<typeof readGameFile> | undefined> {
  const [example, file] = [options.text('example'), options.file('game_file')];
  if (example && file) throw new UserError('You gave both an example and a game file. Use one of them and try again.');
  if (example) return { blueprint: findExample(example), receipt: '' };
  if (!file) return undefined;
  await context.defer();
  return readGameFile(await downloadDocument(file));
}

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
    { name: 'game_file', description: 'Start from an exported game', type: 'file' },
  ],
  async run(context, options) {
    originHere(context);
    const name = options.text('name');
    const base = await startingPoint(context, options);
    const [typed, file] = [options.text('rules'), options.file('rules_file')];
    if (!base && !file && typed === undefined) return context.openForm(['new-game'], { name });
    await makeGame(context, { name, typed, files: file ? [file] : [] }, base);
  },
};
