import { type APIAttachment, type APIMessage, LimitedCollection, Routes } from 'discord.js';
import type { Channel } from '../../db/channels.ts';
import { UserError } from '../../game/errors.ts';
import { isPhoto, NotAPhotoError } from '../../photos/photo.ts';
import type { Actor } from '../../services/actor.ts';
import type { PhotoOffer } from '../../services/turns.ts';
import { fingerprint, isLater, readMessages } from '../connection/api.ts';
import type { DiscordTable } from '../connection/table.ts';
import { downloadPhoto } from '../incoming/attachments.ts';
import { withNames } from '../incoming/mentions.ts';
import { attachmentsOf, hasPhotoLink, isChat, isFromPerson, mentionedIn, wordsOf } from '../incoming/messages.ts';
import type { View } from '../views/components.ts';
import { confirmView, errorView, heldView, missedView } from '../views/notices.ts';
import { MESSAGE_SOURCE } from './post-content.ts';
import type { Poster } from './poster.ts';

const REMEMBERED_MESSAGES = 1000;

function looksLikePhoto({ filename, content_type }: APIAttachment): boolean {
  if (/\.svg$/i.test(filename)) return false;
  return /^image\//.test(content_type ?? '') || /\.(jpe?g|jfif|png|webp|gif|avif|hei[cf])$/i.test(filename);
}

function filesOf(message: APIMessage): APIAttachment[] {
  return isFromPerson(message) && !isChat(message) ? attachmentsOf(message) : [];
}

/** A file's name and content type can both be wrong, so the photo is the first file whose bytes are a picture. */
function offerFrom(message: APIMessage, files: APIAttachment[], note: string): PhotoOffer {
  let bytes: Promise<Buffer> | undefined;
  const firstPhoto = async (): Promise<Buffer> => {
    for (const [index, file] of files.entries()) {
      const photo = await downloadPhoto(file).catch((error: unknown) => {
        if (looksLikePhoto(file) && !(error instanceof NotAPhotoError)) throw error;
      });
      if (!photo || !isPhoto(photo)) continue;
      const count = 1 + files.slice(index + 1).filter(looksLikePhoto).length;
      if (count > 1) offer.remark = `That message had ${count} photos; the first was used.`;
      return photo;
    }
    throw new NotAPhotoError();
  };
  const offer: PhotoOffer = {
    note,
    source: MESSAGE_SOURCE + message.id,
    load: () => {
      bytes ??= firstPhoto();
      return bytes;
    },
  };
  return offer;
}

/** Plays the photos that are posted in game channels. */
export class PhotoWatcher {
  readonly #seen = new LimitedCollection<string, true>({ maxSize: REMEMBERED_MESSAGES });

  constructor(
    private readonly table: DiscordTable,
    private readonly poster: Poster,
  ) {}

  async onMessage(channel: Channel, message: APIMessage): Promise<void> {
    if (attachmentsOf(message).length === 0) return this.#answerLink(channel, message);
    await this.#handle(channel, message, async (actor, offer, files) => {
      const { turns } = this.table.services;
      const { confirmPhoto } = actor.game.settings;
      // In a channel with other pictures, one from somebody who does not play needs no answer.
      if (confirmPhoto && !actor.player) return undefined;
      if (!files.some(looksLikePhoto)) await offer.load();
      if (confirmPhoto) return confirmView(await turns.hold(actor, offer, true));
      if (actor.player) this.table.client.rest.post(Routes.channelTyping(channel.channelId)).catch(() => {});
      const result = await turns.play(actor, offer);
      return result.outcome === 'held' ? heldView(result) : undefined;
    });
  }

  /** A link is never fetched, because it could lead anywhere, the host's own network included. */
  #answerLink({ channelId, gameId }: Channel, message: APIMessage): void {
    const { services, store } = this.table;
    if (!isFromPerson(message) || isChat(message) || !hasPhotoLink(wordsOf(message))) return;
    const game = services.access.inChannel(channelId);
    // A game that asks before it plays a photo shares its channel with other pictures.
    if (!game || game.ended || game.settings.confirmPhoto || !store.players.byDiscordId(gameId, message.author.id))
      return;
    const view = { content: 'I do not open links. To play a turn, attach the photo itself, with the **+** button.' };
    this.poster.tell(gameId, { view, replyTo: message.id, nonce: fingerprint(['notice', message.id]) });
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
    await this.#handle(channel, missed, async (actor, offer) =>
      missedView(await services.turns.hold(actor, offer, false)),
    );
  }

  async #handle(
    channel: Channel,
    message: APIMessage,
    work: (actor: Actor, offer: PhotoOffer, files: APIAttachment[]) => Promise<View | undefined>,
  ): Promise<void> {
    const { services, store, log } = this.table;
    const files = filesOf(message);
    const game = services.access.inChannel(channel.channelId);
    if (files.length === 0 || !game || game.ended || !this.#isNew(message.id)) return;
    const user = {
      id: message.author.id,
      name: message.author.username,
      guildId: channel.guildId,
      managesServer: false,
    };
    let view: View | undefined;
    try {
      const note = withNames(this.table, game.id, wordsOf(message), mentionedIn(message));
      view = await work(services.access.discordActor(game, user), offerFrom(message, files, note), files);
    } catch (error) {
      if (!(error instanceof UserError)) log.error({ err: error, gameId: game.id }, 'A photo could not be played');
      const unrelated = error instanceof NotAPhotoError && !files.some(looksLikePhoto);
      view = unrelated ? undefined : errorView(error, game.id);
    }
    // A photo counts as dealt with only once its sender has been answered; until then a restart offers it again.
    const onSent = (): void => store.channels.hear(channel.channelId, message.id);
    if (!view) return onSent();
    this.poster.tell(game.id, { view, replyTo: message.id, nonce: fingerprint(['notice', message.id]), onSent });
  }

  /** False for a message that has been handled already: the gateway may deliver an event twice. */
  #isNew(messageId: string): boolean {
    if (this.#seen.has(messageId)) return false;
    this.#seen.set(messageId, true);
    return true;
  }
}
