import { cancelTurn, playPhoto, restoreTurn, retryTurn, turnListView, undoTurn } from '../discord/controls/turns.ts';
import { downloadPhoto } from '../discord/incoming/attachments.ts';
import { action, type Command } from '../discord/interactions/command.ts';
import { LIMITS } from '../game/limits.ts';
import { sideOption, textOption } from './options.ts';

export const turn: Command = {
  description: 'Play and look after turns',
  subcommands: {
    play: action({
      description: 'Play a turn from a photo of the board',
      options: {
        photo: { description: 'The board as it stands', type: 'file', required: true },
        note: textOption('Something that every piece should know', LIMITS.note),
        side: sideOption('The side that plays this photo, if not the one whose turn it is'),
      },
      run: (context, { photo, note = '', side }) =>
        playPhoto(context, {
          load: () => downloadPhoto(photo),
          note,
          side,
          source: `command:${context.interaction.id}`,
        }),
    }),
    cancel: { description: 'Stop the running turn', run: (context) => cancelTurn(context) },
    retry: { description: 'Ask the pieces that have no move again', run: (context) => retryTurn(context) },
    show: action({
      description: "List a turn's moves",
      options: { number: { description: 'Which turn, if not the latest', type: 'number' } },
      run: ({ services, actor }, { number }) => turnListView(services.turns.show(actor.game, number)),
    }),
    undo: { description: 'Discard the latest turn, as after a bad photo', run: (context) => undoTurn(context) },
    restore: { description: 'Take an undo back, until the next photo', run: (context) => restoreTurn(context) },
  },
};
