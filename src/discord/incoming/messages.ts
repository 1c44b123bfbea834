import { type APIAttachment, type APIMessage, MessageType } from 'discord.js';

/** Bots, webhooks and system messages (a rename, a pin, a new thread) are never play. */
export function isFromPerson(message: APIMessage): boolean {
  const ordinary = message.type === MessageType.Default || message.type === MessageType.Reply;
  return ordinary && !message.author.bot && !message.webhook_id;
}

/** A forwarded message keeps its words and files in a snapshot. */
function partsOf(message: APIMessage): Pick<APIMessage, 'content' | 'attachments' | 'mentions'>[] {
  return [message, ...(message.message_snapshots ?? []).map((snapshot) => snapshot.message)];
}

export function wordsOf(message: APIMessage): string {
  return partsOf(message)
    .flatMap(({ content }) => content?.trim() || [])
    .join('\n\n');
}

export function attachmentsOf(message: APIMessage): APIAttachment[] {
  return partsOf(message).flatMap(({ attachments }) => attachments ?? []);
}

export function mentionedIn(message: APIMessage): APIMessage['mentions'] {
  return partsOf(message).flatMap(({ mentions }) => mentions ?? []);
}

/** Table talk, which starts with two slashes. */
export function isChat(message: APIMessage): boolean {
  return partsOf(message).some(({ content }) => content?.trimStart().startsWith('//'));
}

const PHOTO_FILE = /\.(jpe?g|jfif|png|webp|avif|hei[cf])\b/i;
const PHOTO_SITE = /^https?:\/\/(photos\.app\.goo\.gl|photos\.google\.com|share\.icloud\.com\/photos|imgur\.com)\//i;

/**
 * Whether the text links to a photo, or to a site that shares photos. GIFs do not count, as they are posted as jokes.
 */
export function hasPhotoLink(text: string): boolean {
  return (text.match(/https?:\/\/\S+/gi) ?? []).some((link) => PHOTO_FILE.test(link) || PHOTO_SITE.test(link));
}
