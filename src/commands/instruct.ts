import { instructAll, myPiecesView, instruct as setInstruction } from '../discord/controls/pieces.ts';
import { action } from '../discord/interactions/command.ts';
import type { Context } from '../discord/interactions/context.ts';
import { UserError } from '../game/errors.ts';
import { LIMITS } from '../game/limits.ts';
import { listSome } from '../game/text.ts';
import type { Piece } from '../game/types.ts';
import { requirePlayer } from '../services/people/actor.ts';
import { ownPieceOption, textOption } from './options.ts';

/** The piece that is meant when none is named: the one whose thread this is, or the player's only piece. */
function impliedPiece({ services: { pieces }, actor, table, interaction }: Context): Piece | undefined {
  const pieceId = table.store.threads.get(interaction.channelId ?? '')?.pieceId;
  if (pieceId) return pieces.own(actor, pieceId);
  const mine = pieces.mine(actor);
  return mine.length === 1 ? mine[0] : undefined;
}

export const instruct = action({
  description: "Set, show or clear a piece's instruction, privately",
  options: {
    piece: ownPieceOption,
    text: textOption('Your advice to it', LIMITS.instruction),
    clear: { description: 'Take its instruction away', type: 'switch' },
    all: { description: 'For all of your pieces', type: 'switch' },
  },
  run(context, { piece: named, text, clear, all }) {
    const { pieces } = context.services;
    const { actor } = context;
    requirePlayer(actor);
    if (text && clear) throw new UserError('You gave both text and clear. Use one of them and try again.');
    if (all) {
      if (named) throw new UserError('You gave both a piece and all. Use one of them and try again.');
      return text || clear ? instructAll(context, text ?? '') : context.openForm(['instruct-all', actor.game.id]);
    }
    const piece = named ? pieces.own(actor, named) : impliedPiece(context);
    if (!text && !clear) {
      // The form shows the instruction as it stands, ready to be changed.
      const inThread = context.interaction.channel?.isThread();
      return piece && (named || inThread) ? context.openForm(['instruct', piece.id]) : myPiecesView(context);
    }
    if (piece) return setInstruction(context, piece.id, text ?? '');
    const names = pieces.mine(actor).map(({ name }) => name);
    throw new UserError(
      names.length === 0
        ? 'You have no pieces yet. Add one with /piece add.'
        : `Which piece is that for? Add all, or the piece option: ${listSome(names, 12)}.`,
    );
  },
});
