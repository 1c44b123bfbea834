// Benching the pieces that a turn took, and bringing them back. Any player may do either.

import { UserError } from '../../game/errors.ts';
import type { Context } from '../interactions/context.ts';
import { choice, menu, type Row, type View } from '../views/components.ts';
import { nameList } from '../views/markdown.ts';
import { tap } from './moves.ts';

export function benchOffBoard(context: Context, turnId?: number): string {
  const benched = context.services.places.benchOffBoard(context.actor, turnId);
  return `Benched **${nameList(benched.map(({ piece }) => piece))}**. **Bring back**, under the sheet, undoes that.`;
}

function takenMenu({ services, actor }: Context, turnId: number): Row[] {
  const taken = services.places.offering(actor, turnId, 'bring-back').map(({ id, piece }) => choice(piece.name, id));
  return menu('Bring a piece back', ['bring-back'], taken);
}

/** Unlike other taps, it goes on to offer the turn's other captured pieces. */
export function bringBack(context: Context, moveId = 0): View {
  const { content, move } = tap(context, 'bring-back', moveId);
  return { content, components: takenMenu(context, move.turnId) };
}

/** On the closing message. With one piece to bring back, it takes no second tap. */
export function bringBackFromSheet(context: Context, turnId = 0): View {
  const [first, second] = context.services.places.offering(context.actor, turnId, 'bring-back');
  if (!first) throw new UserError('Every piece that this turn took is back in play already.', 'conflict');
  if (!second) return bringBack(context, first.id);
  return { content: 'Which piece is still in play?', components: takenMenu(context, turnId) };
}
