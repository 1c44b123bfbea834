import { cancelTurn, playPhoto, restoreTurn, retryTurn, turnListView, undoTurn } from '../discord/controls/turns.ts';
import { downloadPhoto } from '../discord/incoming/attachments.ts';
import type { Command } from '../discord/interactions/command.ts';
import { LIMITS } from '../game/limits.ts';
import { optional, sideOption } from './options.ts';

export const turn: Command = {
  name: 'turn',
  description: 'Play and look after turns',
  subcommands: {
    play: {
      description: 'Play a turn from a photo of the board',
      options: [
        { name: 'photo', description: 'The board as it stands', type: 'file', required: true },
        { name: 'note', description: 'Something that every piece should know', type: 'text', max: LIMITS.note },
        optional(sideOption, 'The side that plays this photo, if not the one whose turn it is'),
      ],
      run: (context, options) =>
        playPhoto(context, {
          load: () => downloadPhoto(options.file('photo') ?? { url: '' }),
          note: options.text('note') ?? '',
          side: options.text('side'),
          source: `command:${context.interaction.id}`,
        }),
    },
    cancel: { description: 'Stop the running turn', run: (context) => cancelTurn(context) },
    retry: { description: 'Ask the pieces that have no move again', run: (context) => retryTurn(context) },
    show: {
      description: "List a turn's moves",
      options: [{ name: 'number', description: 'Which turn, if not the latest', type: 'number' }],
      run: (context, options) =>
        context.reply(turnListView(context.services.turns.show(context.actor().game, options.number('number')))),
    },
    undo: {
      description: 'Discard the latest turn, as after a bad photo',
      run: (context) => undoTurn(context),
    },
    restore: { description: 'Take an undo back, until the next photo', run: (context) => restoreTurn(context) },
  },
};
