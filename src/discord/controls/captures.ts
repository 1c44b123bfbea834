// Benching the pieces that a turn took, and bringing them back. Any player may do either.

import { UserError } from '../../game/errors.ts';
import type { Context } from '../interactions/context.ts';
import { choice, MOST_CHOICES, menu } from '../views/components.ts';
import { nameList } from '../views/markdown.ts';
import { tap } from './moves.ts';

export async function benchOffBoard(context: Context, turnId?: number): Promise<void> {
  const benched = context.services.places.benchOffBoard(context.actor(), turnId);
  await context.reply(
    `Benched **${nameList(benched.map(({ piece }) => piece))}**. **Bring back**, under the sheet, undoes that.`,
  );
}

function takenMenu(context: Context, turnId: number): ReturnType<typeof menu> {
  const taken = context.services.places.offering(context.actor(), turnId, 'bring-back').slice(0, MOST_CHOICES);
  return menu(
    'Bring a piece back',
    ['bring-back'],
    taken.map(({ id, piece }) => choice(piece.name, id)),
  );
}

/** Unlike other taps, it goes on to offer the turn's other captured pieces. */
export async function bringBack(context: Context, moveId = 0): Promise<void> {
  const { content, turn } = tap(context, 'bring-back', moveId);
  await context.show({ content, components: takenMenu(context, turn.id) });
}

/** On the closing message. With one piece to bring back, it takes no second tap. */
export function bringBackFromSheet(context: Context, turnId = 0): Promise<void> {
  const [first, second] = context.services.places.offering(context.actor(), turnId, 'bring-back');
  if (!first) throw new UserError('Every piece that this turn took is back in play already.', 'conflict');
  if (!second) return bringBack(context, first.id);
  return context.reply({ content: 'Which piece is still in play?', components: takenMenu(context, turnId) });
}
