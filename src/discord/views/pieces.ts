import type { Thread } from '../../db/channel/threads.ts';
import { sideColour, stripeColour } from '../../game/colours.ts';
import { oneLine } from '../../game/text.ts';
import type { Piece, Player } from '../../game/types.ts';
import { button, buttons, choice, type Row, type View } from './components.ts';
import { bold, escapeText, excerpt } from './markdown.ts';
import { type ListItem, textPages } from './pages.ts';

export function pieceItem(piece: Piece, detail: string): ListItem {
  const facts = [piece.typeName, piece.benched && 'benched', piece.marker && `marker: ${piece.marker}`];
  return {
    markdown: `${bold(piece.name)} · ${excerpt(facts.filter(Boolean).join(' · '), 160)}\n-# ${excerpt(oneLine(detail), 120)}`,
    choice: choice(piece.name, piece.id, piece.typeName),
  };
}

/** Only the owner may see this card, because it shows the instruction. */
export function pieceCard(piece: Piece, owner: Player, lastLine: string, thread?: Thread, page?: number): View {
  const link = thread?.threadId ? ` · <#${thread.threadId}>` : '';
  const lines = [
    `${escapeText(piece.typeName)} · ${piece.benched ? 'benched' : 'in play'}${link}`,
    ...(lastLine ? [`**Last move:** ${excerpt(lastLine, 300)}`] : []),
    ...(piece.marker ? [`**Marker:** ${escapeText(piece.marker)}`] : []),
    `**Instruction:** ${escapeText(piece.instruction) || 'none, so it does as it sees fit'}`,
  ];
  const extra = buttons(
    button('Instruct', ['instruct', piece.id], 'main'),
    piece.instruction !== '' && button('Clear', ['clear', piece.id]),
    button('Name and marker', ['edit-piece', piece.id]),
    button(piece.benched ? 'Unbench' : 'Bench', [piece.benched ? 'unbench' : 'bench', piece.id]),
    button('My pieces', ['my-pieces', piece.gameId]),
  );
  const colour = stripeColour(sideColour(piece.side, piece.sideColour) ?? owner.colour);
  return textPages({ title: piece.name, address: ['piece', piece.id], page, colour, extra }, lines.join('\n'));
}

/** The buttons for someone who has just got these pieces. `last` is one more button. */
export function nextSteps(got: Piece[], gameId: number, last: Parameters<typeof buttons>[number]): Row[] {
  const [only] = got.length === 1 ? got : [];
  return buttons(
    only ? button('Instruct', ['instruct', only.id], 'main') : button('Instruct all', ['instruct-all', gameId], 'main'),
    button('My pieces', ['my-pieces', gameId]),
    last,
  );
}
