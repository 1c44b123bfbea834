import { pickedOffer } from '../discord/channel/photo-offer.ts';
import { playPhoto } from '../discord/controls/turns.ts';
import type { MessageCommand } from '../discord/interactions/command.ts';
import { pickedView } from '../discord/views/notices.ts';

export const playThisPhoto: MessageCommand = {
  async runOn(context, message) {
    const { actor } = context;
    const { offer, playedAs } = pickedOffer(context.table, actor, message, context.interaction.id);
    if (!playedAs) return playPhoto(context, offer);
    await context.defer();
    return pickedView(await context.services.turns.hold(actor, offer, true), playedAs);
  },
};
