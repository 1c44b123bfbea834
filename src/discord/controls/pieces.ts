// Looking after the pieces one has.

import { commonInstruction } from '../../game/pieces.ts';
import type { Piece } from '../../game/types.ts';
import { owns } from '../../game/view/viewer.ts';
import type { Ref } from '../../services/names.ts';
import { requirePlayer } from '../../services/people/actor.ts';
import type { Context } from '../interactions/context.ts';
import { type Form, textField } from '../interactions/control.ts';
import { button, buttons, type View } from '../views/components.ts';
import { bold } from '../views/markdown.ts';
import { listPages } from '../views/pages.ts';
import { pieceCard, pieceItem } from '../views/pieces.ts';
import { instructionField, markerField } from './new-pieces.ts';

/** Says what was done, above the piece's card if the piece is theirs. */
function showPiece({ services, actor, table }: Context, piece: Piece, said = '', page?: number): View {
  if (!owns(actor, piece)) return { content: said };
  const thread = table.store.threads.list(piece.gameId).findLast(({ pieceId }) => pieceId === piece.id);
  const card = pieceCard(piece, requirePlayer(actor), services.pieces.lastLine(piece), thread, page);
  return { ...card, content: said };
}

export function instruct(context: Context, ref: Ref, text: string): View {
  const piece = context.services.pieces.instruct(context.actor, ref, text);
  const said = piece.instruction ? 'has its instruction, from the next turn on.' : 'has no instruction now.';
  return showPiece(context, piece, `${bold(piece.name)} ${said}`);
}

export function instructAll(context: Context, text: string): View {
  const [first] = context.services.pieces.instructAll(context.actor, text);
  const content = first?.instruction
    ? 'All your pieces have that instruction, from the next turn on.'
    : 'None of your pieces has an instruction now.';
  return { ...myPiecesView(context), content };
}

export function bench(context: Context, ref: Ref, benched: boolean): View {
  const piece = context.services.pieces.bench(context.actor, ref, benched);
  const said = benched ? 'is benched, and sits out from the next turn.' : 'is back in play from the next turn.';
  return showPiece(context, piece, `${bold(piece.name)} ${said}`);
}

export function editPiece(context: Context, ref: Ref, changes: { name?: string; marker?: string }): View {
  const piece = context.services.pieces.edit(context.actor, ref, changes);
  return showPiece(context, piece, `Saved ${bold(piece.name)}.`);
}

export function myPiecesView({ services, actor }: Context, page?: number): View {
  requirePlayer(actor);
  const mine = services.pieces.mine(actor);
  return listPages({
    title: 'My pieces',
    address: ['my-pieces', actor.game.id],
    page,
    items: mine.map((piece) => pieceItem(piece, piece.instruction || 'No instruction')),
    empty: 'You have no pieces yet. Press **New piece**.',
    menu: ['Choose a piece to instruct or change', ['piece']],
    extra: buttons(
      mine.length > 1 && button('Instruct all', ['instruct-all', actor.game.id], 'main'),
      button('New piece', ['new-piece', actor.game.id], mine.length > 1 ? 'plain' : 'main'),
    ),
  });
}

export function pieceList(context: Context, page?: number): View {
  const { game, players, pieces } = context.services.games.overview(context.actor.game);
  const ownerOf = (piece: Piece): string => players.find(({ id }) => id === piece.ownerId)?.name ?? '';
  return listPages({
    title: `${game.name}: pieces`,
    address: ['pieces', game.id],
    page,
    items: pieces.map((piece) =>
      pieceItem(piece, piece.ownerId === null ? 'Waiting for an owner' : `Owned by ${ownerOf(piece)}`),
    ),
    empty: 'There are no pieces yet. Add one with `/piece add`.',
  });
}

export function openPiece(context: Context, pieceId = 0, page?: number): View {
  return showPiece(context, context.services.pieces.own(context.actor, pieceId), '', page);
}

export const instructForm: Form = {
  open(context, pieceId = 0) {
    const piece = context.services.pieces.own(context.actor, pieceId);
    return { title: `Instruct ${piece.name}`, fields: [{ ...instructionField, value: piece.instruction }] };
  },
  submit: (context, { values }, pieceId = 0) => instruct(context, pieceId, values.instruction ?? ''),
};

export const instructAllForm: Form = {
  open(context) {
    const value = commonInstruction(context.services.pieces.mine(context.actor));
    const help = "It takes the place of each piece's own, and holds until you change it.";
    return { title: 'Instruct all my pieces', fields: [{ ...instructionField, help, value, required: !value }] };
  },
  submit: (context, { values }) => instructAll(context, values.instruction ?? ''),
};

export const editPieceForm: Form = {
  open(context, pieceId = 0) {
    const piece = context.services.pieces.toHandle(context.actor, pieceId, 'edit it');
    return {
      title: `Edit ${piece.name}`,
      fields: [
        { ...markerField, value: piece.marker },
        textField('name', 'Name', 'pieceName', { required: true, value: piece.name }),
      ],
    };
  },
  submit: (context, { values }, pieceId = 0) => editPiece(context, pieceId, values),
};
