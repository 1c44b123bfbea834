// Point it out: telling a lost or misplaced piece which one it is.

import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { chunk } from '../../game/lists.ts';
import { mapOfSpots } from '../../game/map/geometry.ts';
import { formatNumber } from '../../game/text.ts';
import { hasLeft } from '../../game/turn/status.ts';
import type { Move, Point } from '../../game/types.ts';
import { drawMapPicture } from '../../photos/map-picture.ts';
import type { FoundMove } from '../../services/moves/moves.ts';
import type { Context } from '../interactions/context.ts';
import { type Form, type Outcome, type Result, textField } from '../interactions/control.ts';
import { button, buttons, choice, MOST_CHOICES, menu, type View } from '../views/components.ts';
import { bold } from '../views/markdown.ts';

const MOST_MENUS = 4;
/** A choice carries its point as one whole number, so that it means the same after another roll call. */
const STEPS = 10_000;

const pack = ({ x, y }: Point): number => Math.round(x * STEPS) * (STEPS + 1) + Math.round(y * STEPS);
const unpack = (packed: number): Point => ({
  x: Math.floor(packed / (STEPS + 1)) / STEPS,
  y: (packed % (STEPS + 1)) / STEPS,
});

/** The lost pieces that this person has yet to be asked about. Their own come first, and one that was skipped not again. */
function lostAfter({ services, actor }: Context, { turn, move }: FoundMove): Move[] {
  const order = ({ ownerIdNow, slot }: Move): number => (ownerIdNow === actor.player?.id ? 0 : LIMITS.pieces) + slot;
  return services.places.lost(actor, turn.id).filter((each) => order(each) > order(move));
}

/** The question for one piece, with a numbered picture of its group's spots. */
async function spotsView(context: Context, found: FoundMove, lead: string): Promise<View> {
  const { services, actor } = context;
  const { turn, move } = found;
  const spots = services.places.spots(found).slice(0, MOST_CHOICES * MOST_MENUS);
  const options = spots
    .map(({ at, holder }, index) => ({
      holder,
      option: choice(`Spot ${index + 1}`, pack(at), holder ? `${holder.piece.name} is here` : 'Free'),
    }))
    // A lost piece is most likely on a free spot.
    .sort((a, b) => Number(a.holder !== undefined) - Number(b.holder !== undefined))
    .map(({ option }) => option);
  const menus = chunk(options, MOST_CHOICES).map((some, at) =>
    menu('Choose its spot', ['pin-spot', move.id, at], some),
  );
  const more = lostAfter(context, found).length;
  const question =
    spots.length > 0 ? `Which of these is ${bold(move.piece.name)}?` : `Where is ${bold(move.piece.name)}?`;
  const map = mapOfSpots(
    turn,
    move,
    spots.map(({ at }) => at),
  );
  return {
    content: [lead, question, more > 0 && `${formatNumber(more)} more to point out.`].filter(Boolean).join(' '),
    files: [{ name: 'spots.jpg', data: await drawMapPicture(() => services.turns.photo(actor.game, turn.id), map) }],
    components: [
      ...menus.flat(),
      ...buttons(button('Say it in words', ['pin-words', move.id]), more > 0 && button('Skip', ['pin-skip', move.id])),
    ],
  };
}

export async function offerSpots(context: Context, moveId = 0): Promise<Result> {
  const { places } = context.services;
  const found = context.services.moves.allow(context.actor, moveId, 'point');
  if (places.spots(found).length === 0) return context.openForm(['pin-words', moveId]);
  await context.defer();
  const lead = hasLeft(found.move)
    ? `${bold(found.move.piece.name)} is missing from the photo. Answer only if it is still there.`
    : '';
  return spotsView(context, found, lead);
}

/** Goes on to the next lost piece in the same message, so that each piece takes one choice. */
async function offerNext(context: Context, { turn, move }: FoundMove, said: string): Promise<Result> {
  const { places } = context.services;
  const [next] = lostAfter(context, { turn, move });
  places.setPointing(turn, next !== undefined);
  if (!next) return said ? `${said} New moves will be posted in the channel.` : 'That was the last lost piece.';
  await context.deferInPlace();
  return spotsView(context, { turn, move: next }, said);
}

function pin(context: Context, moveId: number, where: Point | string): Promise<Result> {
  const { places } = context.services;
  const found = context.services.moves.allow(context.actor, moveId, 'point');
  places.pointOut(context.actor, [{ moveId, where }]);
  return offerNext(context, found, `${bold(found.move.piece.name)} knows where it is, and is thinking again.`);
}

/** On the closing message, which everyone shares: it goes to the first lost piece of whoever presses it. */
export function pointOutLost(context: Context, turnId = 0): Outcome {
  const { services, actor } = context;
  const first =
    services.places.lost(actor, turnId)[0] ?? services.places.offering(actor, turnId, 'point').find(hasLeft);
  if (!first) throw new UserError('None of your pieces is lost. Only its owner or the manager can point a piece out.');
  return offerSpots(context, first.id);
}

export function skipPin(context: Context, moveId = 0): Outcome {
  return offerNext(context, context.services.moves.find(context.actor.game, moveId), '');
}

export function pinSpot(context: Context, moveId = 0, _menu?: number, packed = 0): Outcome {
  return pin(context, moveId, unpack(packed));
}

export const pinForm: Form = {
  open(context, moveId = 0) {
    const { move } = context.services.moves.allow(context.actor, moveId, 'point');
    const field = textField('words', 'Which piece is it?', 'pin', {
      placeholder: 'You are the pawn on e2.',
      required: true,
    });
    return { title: `Point out ${move.piece.name}`, fields: [field] };
  },
  submit: (context, { values }, moveId = 0) => pin(context, moveId, values.words ?? ''),
};
