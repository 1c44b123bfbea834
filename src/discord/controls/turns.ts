import { plural } from '../../game/text.ts';
import { numberOf } from '../../game/turn/facts.ts';
import { sheetOf } from '../../game/turn/sheet.ts';
import { describeProgress, describeSpending } from '../../game/turn/summary.ts';
import type { Piece } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import type { TurnView } from '../../services/moves/views.ts';
import type { PhotoOffer } from '../../services/turns/turns.ts';
import type { Context } from '../interactions/context.ts';
import { button, buttons, choice, type View } from '../views/components.ts';
import { escapeText, excerpt, nameList } from '../views/markdown.ts';
import { playedView } from '../views/notices.ts';
import { type ListItem, listPages } from '../views/pages.ts';
import { sheetLine } from '../views/sheet.ts';
import { confirm } from './game.ts';

/** The sheet with its lines at full length, in pages. */
export function turnListView(view: TurnView, page?: number): View {
  const { turn, moves, spending } = view;
  const { decisions, owners } = sheetOf(view);
  const under = (heading: string, some: MoveView[]): ListItem[] =>
    some.map((move, index) => ({
      markdown: `${index === 0 ? `${heading}\n` : ''}${sheetLine(move, 500)}`,
      choice: choice(`${numberOf(move)} · ${move.piece.name}`, move.id, move.line),
    }));
  return listPages({
    title: `Turn ${turn.number}`,
    intro: `${escapeText(describeProgress(turn, moves))}.\n-# ${describeSpending(spending)}`,
    address: ['turn', turn.id],
    page,
    items: [
      ...decisions.flatMap(({ heading, moves }) => under(`⚠️ ${excerpt(heading, 400)}`, moves)),
      ...owners.flatMap(({ name, moves }) => under(`__${escapeText(name)}__`, moves)),
    ],
    menu: ['Open a piece', ['move']],
  });
}

export function showTurn(context: Context, turnId = 0, page?: number): View {
  return turnListView(context.services.turns.view(context.actor.game, turnId), page);
}

/** The button is next to others on a message that everyone taps, so it asks first. */
export function askUndo(context: Context, turnId?: number): View {
  const { id, number } = context.services.turns.latest(context.actor, turnId);
  const question = `Undo turn ${number}? Its moves will not count. This is for a turn played on a bad photo.`;
  return confirm(question, `Undo turn ${number}`, ['undo', id]);
}

export function undoTurn({ services, actor }: Context, turnId?: number): View {
  const pieces = (): Piece[] => services.games.overview(actor.game).pieces;
  const benched = pieces().filter((piece) => piece.benched);
  const { id, number } = services.turns.undo(actor, turnId);
  const back = pieces().filter((piece) => !piece.benched && benched.some((was) => was.id === piece.id));
  const news = back.length > 0 ? ` Back in play: **${nameList(back)}**.` : '';
  return {
    content: `Turn ${number} is undone, and its moves do not count.${news} The next photo plays turn ${number}.`,
    components: buttons(button('Restore', ['restore', id])),
  };
}

export function restoreTurn({ services, actor }: Context, turnId?: number): View {
  const { number } = services.turns.restore(actor, turnId);
  const next = services.turns.undone(actor.game)[0];
  return {
    content: `Turn ${number} is restored, and its moves count again.`,
    components: buttons(next !== undefined && button(`Restore turn ${next.number}`, ['restore', next.id])),
  };
}

export function cancelTurn(context: Context, turnId?: number): string {
  const { number, finishedAt } = context.services.turns.cancel(context.actor, turnId);
  return finishedAt === null
    ? `Turn ${number} is cancelled. Pieces that were thinking have no move until you press Retry. The other moves stand; \`/turn undo\` discards them too.`
    : `The pieces that were asked again have stopped. Turn ${number} stands as it was.`;
}

export function retryTurn(context: Context, turnId?: number): string {
  const asked = context.services.moves.retry(context.actor, turnId);
  return `Asking ${plural(asked.length, 'piece')} again, from the same photo.`;
}

export async function playPhoto(context: Context, offer: PhotoOffer): Promise<View> {
  // The turn starts before the reply is deferred, so that its snapshot does not wait for Discord.
  const playing = context.services.turns.play(context.actor, offer);
  await Promise.allSettled([playing, context.defer()]);
  return playedView(await playing);
}

export function playHeldPhoto(context: Context, heldId = 0): string {
  const { number } = context.services.turns.playHeld(context.actor, heldId);
  return `Playing that photo as turn ${number}.`;
}
