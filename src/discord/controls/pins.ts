// Point it out: telling a lost or misplaced piece which one it is.
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { mapOfSpots } from '../../game/map/geometry.ts';
import type { Point } from '../../game/types.ts';
import { drawMapPicture } from '../../photos/map-picture.ts';
import type { Context } from '../interactions/context.ts';
import { type Control, type Form, openForm } from '../interactions/control.ts';
import { button, buttons, choice, MOST_CHOICES, menu } from '../views/components.ts';
import { bold } from '../views/markdown.ts';

const MOST_MENUS = 4;
/** A choice carries its point as one whole number, so that it means the same after another roll call. */
const STEPS = 10_000;

const pack = ({ x, y }: Point): number => Math.round(x * STEPS) * (STEPS + 1) + Math.round(y * STEPS);
const unpack = (packed: number): Point => ({
  x: Math.floor(packed / (STEPS + 1)) / STEPS,
  y: (packed % (STEPS + 1)) / STEPS,
});

async function offerSpots(context: Context, moveId: number): Promise<void> {
  const { moves, turns } = context.services;
  const actor = context.actor();
  const found = moves.toRethink(actor, moveId, 'point it out');
  const { turn, move } = found;
  const spots = moves.spots(found).slice(0, MOST_CHOICES * MOST_MENUS);
  if (spots.length === 0) return openForm(context, pinForm, [move.id]);
  await context.defer();
  const map = mapOfSpots(
    turn,
    move,
    spots.map(({ at }) => at),
  );
  const data = await drawMapPicture(() => turns.photo(actor.game, turn.id), map);
  const options = spots.map(({ at, holder }, index) =>
    choice(`Spot ${index + 1}`, pack(at), holder ? `${holder.piece.name} is here` : 'Free'),
  );
  const menus = Array.from({ length: MOST_MENUS }, (_, index) =>
    menu(
      'Choose its spot',
      [pinSpot.name, move.id, index],
      options.slice(index * MOST_CHOICES, (index + 1) * MOST_CHOICES),
    ),
  );
  await context.reply({
    content: `Which of these is ${bold(move.piece.name)}? They are the pieces of its type that the roll call saw.`,
    files: [{ name: 'spots.jpg', data }],
    components: [...menus.flat(), ...buttons(button('Say it in words', [pinForm.name, move.id]))],
  });
}

async function pin(context: Context, moveId: number, where: Point | string): Promise<void> {
  const { moves } = context.services;
  const { piece, turnId } = moves.pointOut(context.actor(), moveId, where);
  const [next] = moves.lost(context.actor(), turnId);
  await context.show({
    content: `${bold(piece.name)} knows where it is, and is thinking again. Its new move will be posted in the channel.`,
    components: buttons(next && button(`Next: ${next.piece.name}`, [pointOut.name, next.id], 'main')),
  });
}

export const pointOut: Control = { name: 'point', run: (context, moveId = 0) => offerSpots(context, moveId) };

/** On the closing message, which everyone shares: it goes to the first lost piece of whoever presses it. */
export const pointOutLost: Control = {
  name: 'point-lost',
  run(context, turnId) {
    const actor = context.actor();
    const lost = context.services.moves.lost(actor, turnId);
    const first = lost.find(({ ownerId }) => ownerId === actor.player?.id) ?? lost[0];
    if (!first)
      throw new UserError('None of your pieces is lost. Only its owner or the manager can point a piece out.');
    return offerSpots(context, first.id);
  },
};

export const pinSpot: Control = {
  name: 'pin-spot',
  run: (context, moveId = 0, _menu, packed = 0) => pin(context, moveId, unpack(packed)),
};

export const pinForm: Form = {
  name: 'pin-words',
  open(context, moveId = 0) {
    const { move } = context.services.moves.toRethink(context.actor(), moveId, 'point it out');
    const field = { id: 'words', label: 'Which piece is it?', placeholder: 'You are the pawn on e2.', required: true };
    return { title: `Point out ${move.piece.name}`, fields: [{ ...field, kind: 'line', max: LIMITS.marker }] };
  },
  submit: (context, { values }, moveId = 0) => pin(context, moveId, values.words ?? ''),
};
