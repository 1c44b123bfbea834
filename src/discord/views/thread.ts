import { sideColour, stripeColour } from '../../game/colours.ts';
import { awaitsBench, statusOf } from '../../game/turn/status.ts';
import type { Game, Move, Piece, PieceType, Player, Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { button, buttons, type View } from './components.ts';
import { bold, excerpt } from './markdown.ts';
import { movesView, plainMovesView } from './moves.ts';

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

export function newGameView({ code }: Game, { instruction }: Piece): View {
  const carried = instruction ? ' Its instruction still holds.' : '';
  return { content: `🔄 **A new game begins here**, with the code **${code}**.${carried}` };
}

/** Whether the piece is lost or off the board, and nobody has settled that. */
export function isUnfound(move: Move): boolean {
  return statusOf(move) === 'lost' || awaitsBench(move);
}

/** Asks the owner of a missing piece what their message was for. */
export function meaningView(piece: Piece, turn: Turn, move: Move): View {
  return {
    content: `${bold(piece.name)} was not found in turn ${turn.number}. Does that say where it is, or is it an instruction? Until you choose, its instruction stays as it was.`,
    components: buttons(
      button('That is where it is', ['meant-place', move.id], 'main'),
      button('That is its instruction', ['meant-instruction']),
    ),
  };
}

function hintFor(turn: Turn, move: Move, readsMessages: boolean): string {
  if (turn.status === 'undone' || move.replaced) return '';
  if (move.benched) return '-# It was benched after this.';
  if (!readsMessages) return '';
  return isUnfound(move)
    ? '-# Write here where it is, or press **Point it out**.'
    : '-# What you write here next is its instruction.';
}

/** A piece's own move, with more of its thinking than the channel has room for. */
export function toldMoveView(turn: Turn, move: MoveView, readsMessages: boolean, mayEmbed: boolean): View {
  const { content, embeds } = (mayEmbed ? movesView : plainMovesView)(turn, [move]);
  return {
    content: content ?? hintFor(turn, move, readsMessages),
    embeds,
    components: buttons(
      button('Open', ['move', move.id]),
      isUnfound(move) && turn.status !== 'undone' && button('Point it out', ['point', move.id], 'main'),
      button('Instruct', ['instruct', move.pieceId ?? 0]),
    ),
  };
}
