import { addPieces } from '../discord/controls/new-pieces.ts';
import { bench, editPiece, pieceList } from '../discord/controls/pieces.ts';
import { offerWaiting, takePiece, takeSide } from '../discord/controls/sides.ts';
import { action, type Command } from '../discord/interactions/command.ts';
import { bold } from '../discord/views/markdown.ts';
import { UserError } from '../game/errors.ts';
import { LIMITS } from '../game/limits.ts';
import { WhichSideError } from '../services/pieces/pieces.ts';
import {
  nameOption,
  pieceOption,
  playerOption,
  sideOption,
  textOption,
  typeOption,
  waitingPieceOption,
} from './options.ts';

const markerOption = textOption(
  'A mark that it can be known by, such as "blue sticker on top". It needs none',
  LIMITS.marker,
);

export const piece: Command = {
  description: 'The pieces in this game',
  subcommands: {
    add: action({
      description: 'Get pieces of a type: waiting ones first, then new ones',
      options: {
        type: typeOption,
        count: { description: 'How many; they are numbered', type: 'number', max: LIMITS.pieces },
        name: nameOption("Its name, if not its type's"),
        marker: markerOption,
        side: sideOption('The side that it joins, if you play several'),
      },
      run(context, given) {
        const { id, gameId } = context.services.types.find(context.actor.game, given.type);
        try {
          return addPieces(context, { ...given, type: id });
        } catch (error) {
          // The form asks for the side, but has no room for a marker.
          if (!(error instanceof WhichSideError) || given.marker) throw error;
          return context.openForm(['piece-form', gameId, id], { name: given.name, count: given.count?.toString() });
        }
      },
    }),
    take: action({
      description: 'Take a side, or a piece that waits for an owner',
      options: { side: sideOption('Which side to take or join'), piece: waitingPieceOption },
      run(context, { side, piece }) {
        if (side && piece) throw new UserError('You gave both a side and a piece. Use one of them and try again.');
        return side ? takeSide(context, side) : piece ? takePiece(context, piece) : offerWaiting(context);
      },
    }),
    edit: action({
      description: "Change a piece's name or marker",
      options: { piece: pieceOption, name: nameOption('Its new name'), marker: markerOption },
      run(context, { piece, name, marker }) {
        const { id } = context.services.pieces.toHandle(context.actor, piece, 'edit it');
        return name || marker ? editPiece(context, id, { name, marker }) : context.openForm(['edit-piece', id]);
      },
    }),
    list: { description: 'List all the pieces', run: (context) => pieceList(context) },
    bench: action({
      description: 'Take a piece out of play for now',
      options: { piece: pieceOption },
      run: (context, { piece }) => bench(context, piece, true),
    }),
    unbench: action({
      description: 'Bring a benched piece back',
      options: { piece: pieceOption },
      run: (context, { piece }) => bench(context, piece, false),
    }),
    give: action({
      description: 'Give a piece to another player',
      options: { piece: pieceOption, player: playerOption },
      run({ services, actor }, { piece, player }) {
        const to = services.players.find(actor.game, player);
        const given = services.pieces.give(actor, piece, to);
        return `${bold(given.name)} now belongs to ${bold(to.name)}, and starts with no instruction.`;
      },
    }),
    remove: action({
      description: 'Remove a piece for good',
      options: { piece: pieceOption },
      run({ services, actor }, { piece }) {
        const removed = services.pieces.remove(actor, piece);
        return `Removed ${bold(removed.name)}. Its past moves are kept.`;
      },
    }),
  },
};
