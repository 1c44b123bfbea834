// Benching the pieces that a turn took, and bringing them back. Any player may do either.

import { UserError } from '../../game/errors.ts';
import type { Context } from '../interactions/context.ts';
import type { Control } from '../interactions/control.ts';
import { choice, MOST_CHOICES, menu } from '../views/components.ts';
import { nameList } from '../views/markdown.ts';
import { tap } from './moves.ts';

export const benchOffBoard: Control = {
  name: 'bench-off',
  async run(context, turnId) {
    const benched = context.services.places.benchOffBoard(context.actor(), turnId);
    await context.reply(
      `Benched **${nameList(benched.map(({ piece }) => piece))}**. **Bring back**, under the sheet, undoes that.`,
    );
  },
};

function takenMenu(context: Context, turnId: number): ReturnType<typeof menu> {
  const taken = context.services.places.offering(context.actor(), turnId, 'bring-back').slice(0, MOST_CHOICES);
  return menu(
    'Bring a piece back',
    [bringBack.name],
    taken.map(({ id, piece }) => choice(piece.name, id)),
  );
}

/** Unlike other taps, it goes on to offer the turn's other captured pieces. */
export const bringBack: Control = {
  name: 'bring-back',
  async run(context, moveId = 0) {
    const { content, turn } = tap(context, 'bring-back', moveId);
    await context.show({ content, components: takenMenu(context, turn.id) });
  },
};

/** On the closing message. With one piece to bring back, it takes no second tap. */
export const bringBackFromSheet: Control = {
  name: 'bring-back-taken',
  run(context, turnId = 0) {
    const [first, second] = context.services.places.offering(context.actor(), turnId, 'bring-back');
    if (!first) throw new UserError('Every piece that this turn took is back in play already.', 'conflict');
    if (!second) return bringBack.run(context, first.id);
    return context.reply({ content: 'Which piece is still in play?', components: takenMenu(context, turnId) });
  },
};
