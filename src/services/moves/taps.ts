import type { TapAction } from '../../game/view/actions.ts';
import type { Actor } from '../people/actor.ts';
import type { Services } from '../services.ts';

/** What each one-tap action on a move does. It returns the rest of a sentence that begins with the piece's name. */
export const TAPS: Record<TapAction, (services: Services, actor: Actor, moveId: number) => string> = {
  capture({ places }, actor, moveId) {
    places.capture(actor, moveId);
    return 'is benched, and sits out from the next turn.';
  },
  'bring-back': ({ places }, actor, moveId) =>
    places.bringBack(actor, moveId)
      ? 'is being looked for again. Its move will be posted in the channel.'
      : 'is back in play from the next turn.',
};
