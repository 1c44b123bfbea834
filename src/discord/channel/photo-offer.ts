// Turns a message into a photo that can be played.
import type { APIAttachment, APIMessage } from 'discord.js';
import { UserError } from '../../game/errors.ts';
import { isPhoto, NotAPhotoError } from '../../photos/photo.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { PhotoOffer } from '../../services/turns/turns.ts';
import type { DiscordTable } from '../connection/table.ts';
import { downloadPhoto } from '../incoming/attachments.ts';
import { withNames } from '../incoming/mentions.ts';
import { attachmentsOf, isChat, mentionedIn, wordsOf } from '../incoming/messages.ts';
import { MESSAGE_SOURCE } from './post-content.ts';

export function looksLikePhoto({ filename, content_type }: APIAttachment): boolean {
  if (/\.svg$/i.test(filename)) return false;
  return /^image\//.test(content_type ?? '') || /\.(jpe?g|jfif|png|webp|gif|avif|hei[cf])$/i.test(filename);
}

/** A file's name and content type can both be wrong, so the photo is the first file whose bytes are a picture. */
export function offerFrom(table: DiscordTable, gameId: number, message: APIMessage): PhotoOffer {
  const files = attachmentsOf(message);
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
    note: isChat(message) ? '' : withNames(table, gameId, wordsOf(message), mentionedIn(message)),
    source: MESSAGE_SOURCE + message.id,
    load: () => {
      bytes ??= firstPhoto();
      return bytes;
    },
  };
  return offer;
}

/**
 * The photo of an earlier message, which somebody has picked by the request with `requestId`. `playedAs` is the number
 * of the turn that it has played already, unless that turn was undone.
 */
export function pickedOffer(
  table: DiscordTable,
  { game }: Actor,
  message: APIMessage,
  requestId: string,
): { offer: PhotoOffer; playedAs: number | undefined } {
  if (attachmentsOf(message).length === 0) {
    throw new UserError('That message has no photo attached. Pick one that has, or post a photo of the board.');
  }
  if (message.author.id === table.client.user?.id) {
    throw new UserError("That picture is one of mine, and not the board's own photo. Pick a player's photo.");
  }
  const offer = offerFrom(table, game.id, message);
  const played = table.store.turns.bySource(game.id, MESSAGE_SOURCE + message.id);
  // A source plays only one turn.
  if (played) offer.source = `picked:${requestId}`;
  return { offer, playedAs: played?.status === 'undone' ? undefined : played?.number };
}
