import type { TapAction } from '../../game/view/actions.ts';
import type { Actor } from '../people/actor.ts';
import type { Services } from '../services.ts';

const LOOKED_FOR = 'is being looked for again. Its move will be posted in the channel.';

/** What each one-tap action on a move does. It returns the rest of a sentence that begins with the piece's name. */
export const TAPS: Record<TapAction, (services: Services, actor: Actor, moveId: number) => string> = {
  swap({ places }, actor, moveId) {
    places.swap(actor, moveId);
    return 'and the other piece have changed places. New moves will be posted in the channel.';
  },
  stacked({ places }, actor, moveId) {
    places.stack(actor, moveId);
    return 'shares that spot, and is thinking. Its move will be posted in the channel.';
  },
  'still-there'({ places }, actor, moveId) {
    places.stillThere(actor, moveId);
    return LOOKED_FOR;
  },
  capture({ places }, actor, moveId) {
    places.capture(actor, moveId);
    return 'is benched, and sits out from the next turn.';
  },
  'bring-back': ({ places }, actor, moveId) =>
    places.bringBack(actor, moveId) ? LOOKED_FOR : 'is back in play from the next turn.',
};
