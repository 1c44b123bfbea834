// Benching the pieces that a turn took, and bringing them back. Any player may do either.
import { UserError } from '../../game/errors.ts';
import type { Context } from '../interactions/context.ts';
import type { Control } from '../interactions/control.ts';
import { button, buttons, choice, MOST_CHOICES, menu } from '../views/components.ts';
import { bold, nameList } from '../views/markdown.ts';

export const capturePiece: Control = {
  name: 'capture',
  async run(context, moveId = 0) {
    const { piece } = context.services.places.capture(context.actor(), moveId);
    await context.show({
      content: `${bold(piece.name)} is benched, and sits out from the next turn.`,
      components: buttons(button('Bring back', [bringBack.name, moveId])),
    });
  },
};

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
  const taken = context.services.places.taken(context.actor(), turnId).slice(0, MOST_CHOICES);
  return menu(
    'Bring a piece back',
    [bringBack.name],
    taken.map(({ id, piece }) => choice(piece.name, id)),
  );
}

export const bringBack: Control = {
  name: 'bring-back',
  async run(context, moveId = 0) {
    const { moves, places } = context.services;
    const actor = context.actor();
    const { turn, move } = moves.find(actor.game, moveId);
    const next = places.bringBack(actor, moveId)
      ? 'is being looked for again. Its move will be posted in the channel.'
      : 'is back in play from the next turn.';
    await context.show({ content: `${bold(move.piece.name)} ${next}`, components: takenMenu(context, turn.id) });
  },
};

/** On the closing message. With one piece to bring back, it takes no second tap. */
export const bringBackFromSheet: Control = {
  name: 'bring-back-taken',
  run(context, turnId = 0) {
    const [first, second] = context.services.places.taken(context.actor(), turnId);
    if (!first) throw new UserError('Every piece that this turn took is back in play already.', 'conflict');
    if (!second) return bringBack.run(context, first.id);
    return context.reply({ content: 'Which piece is still in play?', components: takenMenu(context, turnId) });
  },
};
