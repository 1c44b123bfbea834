import { sideColour, stripeColour } from '../../game/colours.ts';
import type { Move, Piece, PieceType, Player, Turn } from '../../game/types.ts';
import { button, buttons, type View } from './components.ts';
import { bold, excerpt } from './markdown.ts';
import { moveAddress, movesView, plainMovesView } from './moves.ts';

export interface Subject {
  piece: Piece;
  type: PieceType;
  owner: Player;
}

/** A thread's first message. */
export function introView({ piece, type, owner }: Subject, isPrivate: boolean, readsMessages: boolean): View {
  const how = readsMessages
    ? 'write here to advise it. Your latest message is its instruction, and gets a ✅. Edit that message to change it, or delete it to clear it. Start with `//` to just talk.'
    : 'press **Instruct** to advise it. I cannot read what is typed here.';
  const who = isPrivate
    ? "Only you and the server's moderators can see this thread."
    : 'Everyone can read this thread.';
  const embed = {
    title: excerpt(piece.name === type.name ? piece.name : `${piece.name} (${type.name})`, 250),
    description: excerpt(type.description, 3000) + (piece.marker && `\n\n**Marker:** ${excerpt(piece.marker, 700)}`),
    color: stripeColour(sideColour(piece.side, piece.sideColour) ?? owner.colour),
  };
  return {
    content: `${bold(owner.name)}, this is your piece ${bold(piece.name)}: ${how}\n-# ${who}`,
    embeds: [embed],
    components: buttons(
      button('Instruct', ['instruct', piece.id]),
      button('Clear', ['clear', piece.id]),
      button('Name and marker', ['edit-piece', piece.id]),
    ),
  };
}

/** Tells a thread of an instruction that was set somewhere else. */
export function instructionView(piece: Piece, mayShow: boolean): View {
  if (!piece.instruction) return { content: 'The instruction has been cleared.' };
  const text = mayShow
    ? `\n${excerpt(piece.instruction, 1900)}`
    : ' It is secret and this thread is not, so read it under **My pieces**.';
  return {
    content: `✅ **The instruction is set.**${text}`,
    components: buttons(button('Clear', ['clear', piece.id])),
  };
}

/** A piece's own move, with more of its thinking than the channel has room for. */
export function toldMoveView(turn: Turn, move: Move, readsMessages: boolean, mayEmbed: boolean): View {
  const { content, embeds } = (mayEmbed ? movesView : plainMovesView)(turn, [move]);
  const invitation = readsMessages ? '-# What you write here next is its instruction.' : '';
  return {
    content: content ?? invitation,
    embeds,
    components: buttons(button('Open', moveAddress(move.id)), button('Instruct', ['instruct', move.pieceId ?? 0])),
  };
}
