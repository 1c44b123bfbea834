import { instructAll, myPiecesView, instruct as setInstruction } from '../discord/controls/pieces.ts';
import type { Command } from '../discord/interactions/command.ts';
import type { Context } from '../discord/interactions/context.ts';
import { UserError } from '../game/errors.ts';
import { LIMITS } from '../game/limits.ts';
import { listSome } from '../game/text.ts';
import type { Piece } from '../game/types.ts';
import { type Actor, requirePlayer } from '../services/people/actor.ts';
import { optional, ownPieceOption } from './options.ts';

/** The piece that is meant when none is named: the one whose thread this is, or the player's only piece. */
function impliedPiece(context: Context, actor: Actor): Piece | undefined {
  const { pieces } = context.services;
  const pieceId = context.table.store.threads.get(context.interaction.channelId ?? '')?.pieceId;
  if (pieceId) return pieces.own(actor, pieceId);
  const mine = pieces.mine(actor);
  return mine.length === 1 ? mine[0] : undefined;
}

export const instruct: Command = {
  name: 'instruct',
  description: "Set, show or clear a piece's instruction, privately",
  options: [
    optional(ownPieceOption),
    { name: 'text', description: 'Your advice to it', type: 'text', max: LIMITS.instruction },
    { name: 'clear', description: 'Take its instruction away', type: 'switch' },
    { name: 'all', description: 'For all of your pieces', type: 'switch' },
  ],
  async run(context, options) {
    const { pieces } = context.services;
    const actor = context.actor();
    requirePlayer(actor);
    const named = options.text('piece');
    const text = options.text('text');
    const clear = options.switch('clear') ?? false;
    if (text && clear) throw new UserError('You gave both text and clear. Use one of them and try again.');
    if (options.switch('all')) {
      if (named) throw new UserError('You gave both a piece and all. Use one of them and try again.');
      return text || clear ? instructAll(context, text ?? '') : context.openForm(['instruct-all', actor.game.id]);
    }
    const piece = named ? pieces.own(actor, named) : impliedPiece(context, actor);
    if (!text && !clear) {
      // The form shows the instruction as it stands, ready to be changed.
      const inThread = context.interaction.channel?.isThread();
      return piece && (named || inThread)
        ? context.openForm(['instruct', piece.id])
        : context.reply(myPiecesView(context, actor));
    }
    if (piece) return setInstruction(context, piece.id, text ?? '');
    const names = pieces.mine(actor).map(({ name }) => name);
    throw new UserError(
      names.length === 0
        ? 'You have no pieces yet. Add one with /piece add.'
        : `Which piece is that for? Add all, or the piece option: ${listSome(names, 12)}.`,
    );
  },
};
