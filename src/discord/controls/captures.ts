// Benching the pieces that a turn took, and bringing them back. Any player may do either.

import { UserError } from '../../game/errors.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import type { Context } from '../interactions/context.ts';
import { ANSWERS, ANSWERS_A_MOVE } from '../views/answers.ts';
import { choice, menu, type Row, type View } from '../views/components.ts';
import { nameList } from '../views/markdown.ts';
import { tap } from './moves.ts';

export function benchOffBoard(context: Context, turnId?: number): string {
  const benched = context.services.places.benchOffBoard(context.actor, turnId);
  return `Benched **${nameList(benched.map(({ piece }) => piece))}**. **Bring back**, under the sheet, undoes that.`;
}

/** A choice from the closing message's menu of answers. */
export function answer(context: Context, value = 0): string {
  const name = ANSWERS[value % ANSWERS_A_MOVE];
  if (!name) throw new UserError('That choice is no longer on offer. Open the piece from its line instead.', 'missing');
  return tap(context, name, Math.floor(value / ANSWERS_A_MOVE)).content;
}

/** An earlier release offered this button for missing pieces too. */
function taken({ services, actor }: Context, turnId: number): MoveView[] {
  return (['bring-back', 'still-there'] as const).flatMap((name) => services.places.offering(actor, turnId, name));
}

function takenMenu(context: Context, turnId: number): Row[] {
  const choices = taken(context, turnId).map(({ id, piece }) => choice(piece.name, id));
  return menu('Bring a piece back', ['bring-back'], choices);
}

/** Unlike other taps, it goes on to offer the turn's other captured pieces. */
export function bringBack(context: Context, moveId = 0): View {
  const { content, move } = tap(context, 'bring-back', moveId);
  return { content, components: takenMenu(context, move.turnId) };
}

/** On the closing message. With one piece to bring back, it takes no second tap. */
export function bringBackFromSheet(context: Context, turnId = 0): View {
  const [first, second] = taken(context, turnId);
  if (!first) throw new UserError('Every piece that this turn took is back in play already.', 'conflict');
  if (!second) return bringBack(context, first.id);
  return { content: 'Which piece is still in play?', components: takenMenu(context, turnId) };
}
