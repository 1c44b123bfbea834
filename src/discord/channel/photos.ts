import { type APIAttachment, type APIMessage, LimitedCollection, Routes } from 'discord.js';
import type { Channel } from '../../db/channel/channels.ts';
import { UserError } from '../../game/errors.ts';
import { NotAPhotoError } from '../../photos/photo.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { PhotoOffer } from '../../services/turns/turns.ts';
import { fingerprint, isLater, readMessages } from '../connection/api.ts';
import type { DiscordTable } from '../connection/table.ts';
import { attachmentsOf, hasPhotoLink, isChat, isFromPerson, wordsOf } from '../incoming/messages.ts';
import type { View } from '../views/components.ts';
import { confirmView, errorView, heldView, missedView, pickedView } from '../views/notices.ts';
import { looksLikePhoto, offerFrom, pickedOffer } from './photo-offer.ts';
import { MESSAGE_SOURCE } from './post-content.ts';
import type { Poster } from './poster.ts';

const REMEMBERED_MESSAGES = 1000;

function filesOf(message: APIMessage): APIAttachment[] {
  return isFromPerson(message) && !isChat(message) ? attachmentsOf(message) : [];
}

function hasPhoto(offer: PhotoOffer): Promise<boolean> {
  return offer.load().then(
    () => true,
    (error: unknown) => (error instanceof NotAPhotoError ? false : Promise.reject(error)),
  );
}

/** Plays the photos that are posted in game channels. */
export class PhotoWatcher {
  readonly #seen = new LimitedCollection<string, true>({ maxSize: REMEMBERED_MESSAGES });

  constructor(
    private readonly table: DiscordTable,
    private readonly poster: Poster,
  ) {}

  async onMessage(channel: Channel, message: APIMessage): Promise<void> {
    if (this.#picksPhoto(channel, message)) return this.#offerPicked(channel, message);
    if (attachmentsOf(message).length === 0) return this.#answerLink(channel, message);
    const files = filesOf(message);
    if (files.length === 0) return;
    await this.#handle(channel, message, async (actor) => {
      const { turns } = this.table.services;
      const offer = offerFrom(this.table, actor.game.id, message);
      const { confirmPhoto } = actor.game.settings;
      // In a channel with other pictures, one from somebody who does not play needs no answer.
      if (confirmPhoto && !actor.player) return undefined;
      if (!files.some(looksLikePhoto) && !(await hasPhoto(offer))) return undefined;
      if (confirmPhoto) return confirmView(await turns.hold(actor, offer, true));
      if (actor.player) this.table.client.rest.post(Routes.channelTyping(channel.channelId)).catch(() => {});
      const result = await turns.play(actor, offer);
      return result.outcome === 'held' ? heldView(result) : undefined;
    });
  }

  /** Whether this is a reply such as "@Piecemind play this one". Autocomplete offers the bot's role by the same name. */
  #picksPhoto({ guildId }: Channel, message: APIMessage): boolean {
    const { client } = this.table;
    if (!message.referenced_message || !isFromPerson(message) || isChat(message)) return false;
    const ownIds = [client.user?.id, client.guilds.cache.get(guildId)?.members.me?.roles.botRole?.id];
    // Only the words count, since a plain reply to the bot lists it among the mentions too.
    const named = [...wordsOf(message).matchAll(/<@[!&]?(\d+)>/g)].some(([, id]) => ownIds.includes(id));
    return named && attachmentsOf(message).length === 0;
  }

  /** The reply's words are not read, so its photo is only offered. */
  #offerPicked(channel: Channel, reply: APIMessage): Promise<void> {
    return this.#handle(channel, reply, async (actor) => {
      if (!this.table.readsMessages) {
        return { content: 'I cannot see that message. Open its menu, and choose **Apps**, then **Play this photo**.' };
      }
      const { offer, playedAs } = pickedOffer(this.table, actor, reply.referenced_message ?? reply, reply.id);
      return pickedView(await this.table.services.turns.hold(actor, offer, true), playedAs);
    });
  }

  /** A link is never fetched, because it could lead anywhere, the host's own network included. */
  async #answerLink(channel: Channel, message: APIMessage): Promise<void> {
    if (!isFromPerson(message) || isChat(message) || !hasPhotoLink(wordsOf(message))) return;
    const content = 'I do not open links. To play a turn, attach the photo itself, with the **+** button.';
    // A game that asks before it plays a photo shares its channel with other pictures.
    await this.#handle(channel, message, async ({ game, player }) =>
      player && !game.settings.confirmPhoto ? { content } : undefined,
    );
  }

  /** Offers the last photo that came while the bot was off. The board may have changed, so it is not played unasked. */
  async catchUp(channel: Channel): Promise<void> {
    const { client, store, services } = this.table;
    const missed = (await readMessages(client.rest, channel.channelId)).findLast(
      (message) =>
        isLater(message.id, channel.heardId) &&
        filesOf(message).some(looksLikePhoto) &&
        store.players.byDiscordId(channel.gameId, message.author.id),
    );
    if (!missed || store.turns.bySource(channel.gameId, MESSAGE_SOURCE + missed.id)) return;
    await this.#handle(channel, missed, async (actor) =>
      missedView(await services.turns.hold(actor, offerFrom(this.table, actor.game.id, missed), false)),
    );
  }

  async #handle(
    channel: Channel,
    message: APIMessage,
    work: (actor: Actor) => Promise<View | undefined>,
  ): Promise<void> {
    const { services, store, log } = this.table;
    const game = services.access.inChannel(channel.channelId);
    // The gateway may deliver an event twice.
    if (!game || game.ended || this.#seen.has(message.id)) return;
    this.#seen.set(message.id, true);
    const user = {
      id: message.author.id,
      name: message.author.username,
      guildId: channel.guildId,
      managesServer: false,
    };
    let view: View | undefined;
    try {
      view = await work(services.access.discordActor(game, user));
    } catch (error) {
      if (!(error instanceof UserError)) log.error({ err: error, gameId: game.id }, 'A photo could not be played');
      view = errorView(error, game.id);
    }
    // A photo counts as dealt with only once its sender has been answered; until then a restart offers it again.
    const onSent = (): void => store.channels.hear(channel.channelId, message.id);
    if (!view) return onSent();
    this.poster.tell(game.id, { view, replyTo: message.id, nonce: fingerprint(['notice', message.id]), onSent });
  }
}
