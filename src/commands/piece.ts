import { addPieces } from '../discord/controls/new-pieces.ts';
import { bench, editPiece, pieceList } from '../discord/controls/pieces.ts';
import { offerWaiting, takePiece, takeSide } from '../discord/controls/sides.ts';
import type { Command, Option } from '../discord/interactions/command.ts';
import { bold } from '../discord/views/markdown.ts';
import { UserError } from '../game/errors.ts';
import { LIMITS } from '../game/limits.ts';
import { WhichSideError } from '../services/pieces/pieces.ts';
import {
  nameOption,
  optional,
  pieceOption,
  playerOption,
  sideOption,
  typeOption,
  waitingPieceOption,
} from './options.ts';

const markerOption: Option = {
  name: 'marker',
  description: 'A mark that it can be known by, such as "blue sticker on top". It needs none',
  type: 'text',
  max: LIMITS.marker,
};

export const piece: Command = {
  name: 'piece',
  description: 'The pieces in this game',
  subcommands: {
    add: {
      description: 'Get pieces of a type: waiting ones first, then new ones',
      options: [
        typeOption,
        { name: 'count', description: 'How many; they are numbered', type: 'number', max: LIMITS.pieces },
        nameOption("Its name, if not its type's"),
        markerOption,
        optional(sideOption, 'The side that it joins, if you play several'),
      ],
      async run(context, options) {
        const actor = context.actor();
        const [name, marker, side] = ['name', 'marker', 'side'].map((each) => options.text(each));
        const type = context.services.types.find(actor.game, options.requiredText('type'));
        const count = options.number('count');
        await addPieces(context, actor, { type: type.id, count, name, marker, side }).catch((error: unknown) => {
          // The form asks for the side, but has no room for a marker.
          if (!(error instanceof WhichSideError) || marker) throw error;
          return context.openForm(['piece-form', actor.game.id, type.id], { name, count: count?.toString() });
        });
      },
    },
    take: {
      description: 'Take a side, or a piece that waits for an owner',
      options: [optional(sideOption, 'Which side to take or join'), optional(waitingPieceOption)],
      run(context, options) {
        const [side, named] = [options.text('side'), options.text('piece')];
        if (side && named) throw new UserError('You gave both a side and a piece. Use one of them and try again.');
        return side ? takeSide(context, side) : named ? takePiece(context, named) : offerWaiting(context);
      },
    },
    edit: {
      description: "Change a piece's name or marker",
      options: [pieceOption, nameOption('Its new name'), markerOption],
      run(context, options) {
        const { id } = context.services.pieces.toHandle(context.actor(), options.requiredText('piece'), 'edit it');
        const changes = { name: options.text('name'), marker: options.text('marker') };
        return changes.name || changes.marker ? editPiece(context, id, changes) : context.openForm(['edit-piece', id]);
      },
    },
    list: { description: 'List all the pieces', run: (context) => pieceList(context) },
    bench: {
      description: 'Take a piece out of play for now',
      options: [pieceOption],
      run: (context, options) => bench(context, options.requiredText('piece'), true),
    },
    unbench: {
      description: 'Bring a benched piece back',
      options: [pieceOption],
      run: (context, options) => bench(context, options.requiredText('piece'), false),
    },
    give: {
      description: 'Give a piece to another player',
      options: [pieceOption, playerOption],
      async run(context, options) {
        const { pieces, players } = context.services;
        const actor = context.actor();
        const to = players.find(actor.game, options.requiredText('player'));
        const given = pieces.give(actor, options.requiredText('piece'), to);
        await context.reply(`${bold(given.name)} now belongs to ${bold(to.name)}, and starts with no instruction.`);
      },
    },
    remove: {
      description: 'Remove a piece for good',
      options: [pieceOption],
      async run(context, options) {
        const removed = context.services.pieces.remove(context.actor(), options.requiredText('piece'));
        await context.reply(`Removed ${bold(removed.name)}. Its past moves are kept.`);
      },
    },
  },
};
