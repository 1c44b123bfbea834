import { pickedOffer } from '../discord/channel/photo-offer.ts';
import { playPhoto } from '../discord/controls/turns.ts';
import type { MessageCommand } from '../discord/interactions/command.ts';
import { pickedView } from '../discord/views/notices.ts';

export const playThisPhoto: MessageCommand = {
  name: 'Play this photo',
  async runOn(context, message) {
    const actor = context.actor();
    const { offer, playedAs } = pickedOffer(context.table, actor, message, context.interaction.id);
    if (!playedAs) return playPhoto(context, offer);
    await context.defer();
    await context.reply(pickedView(await context.services.turns.hold(actor, offer, true), playedAs));
  },
};
