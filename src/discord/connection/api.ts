// Plain REST calls. They need no cached channel, so they also work in threads that discord.js has never seen.
import { createHash } from 'node:crypto';
import {
  type APIMessage,
  RESTJSONErrorCodes as Code,
  ComponentType,
  DiscordAPIError,
  MessageFlags,
  type RateLimitData,
  type REST,
  Routes,
} from 'discord.js';
import { type Address, customId, NO_PINGS, type View } from '../views/components.ts';

const HISTORY_PAGE = 100;

export function isCode(error: unknown, ...codes: number[]): boolean {
  return error instanceof DiscordAPIError && codes.includes(Number(error.code));
}

/** Ignores a refusal from Discord, for work that must not hold up the rest. An outage is still thrown. */
export async function unlessRefused(work: Promise<unknown>): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof DiscordAPIError)) throw error;
  }
}

/** Whether AutoMod, or Discord's own filter, blocked the text. */
export function isBlocked(error: unknown): boolean {
  const { MessageWasBlockedByAutomaticModeration: message, TitleWasBlockedByAutomaticModeration: title } = Code;
  return isCode(error, message, title, Code.MessageBlockedByHarmfulLinksFilter);
}

/**
 * Whether a rate limit is a long wait to edit a message. Discord rations edits to old messages, and discord.js would
 * wait in silence while moves queue behind the edit, so it is told to throw instead.
 */
export function isLongEditWait({ method, route, retryAfter }: RateLimitData): boolean {
  return method.toUpperCase() === 'PATCH' && route === '/channels/:id/messages/:id' && retryAfter > 500;
}

export function isLater(id: string, than: string): boolean {
  return BigInt(id) > BigInt(than);
}

export function hasButton(message: APIMessage, address: Address): boolean {
  return (message.components ?? []).some(
    (row) =>
      row.type === ComponentType.ActionRow &&
      row.components.some((each) => 'custom_id' in each && each.custom_id === customId(address)),
  );
}

/** A hash of the value, short enough to serve as a nonce. */
export function fingerprint(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 24);
}

function bodyOf({ content = '', embeds = [], components = [] }: View): object {
  return { content, embeds, components, allowed_mentions: NO_PINGS };
}

export interface SendOptions {
  /**
   * If the same nonce is sent again within a few minutes, Discord returns the first message and posts no second one.
   */
  nonce: string;
  replyTo?: string;
}

export async function sendMessage(rest: REST, channelId: string, view: View, how: SendOptions): Promise<APIMessage> {
  const body = {
    ...bodyOf(view),
    nonce: how.nonce,
    enforce_nonce: true,
    flags: MessageFlags.SuppressNotifications,
    message_reference: how.replyTo ? { message_id: how.replyTo, fail_if_not_exists: false } : undefined,
  };
  return (await rest.post(Routes.channelMessages(channelId), { body, files: view.files })) as APIMessage;
}

/** If the view has `files`, they replace the message's attachments. Otherwise the attachments stay. */
export async function editMessage(rest: REST, channelId: string, messageId: string, view: View): Promise<void> {
  const { files } = view;
  const attachments = files?.map(({ name }, id) => ({ id, filename: name }));
  await rest.patch(Routes.channelMessage(channelId, messageId), { body: { ...bodyOf(view), attachments }, files });
}

/**
 * One page of history, oldest first: the newest page, unless `after` is given. If the bot lacks Read Message History,
 * Discord returns an empty page and no error.
 */
export async function readMessages(rest: REST, channelId: string, after?: string): Promise<APIMessage[]> {
  const query = new URLSearchParams({ limit: String(HISTORY_PAGE), ...(after && { after }) });
  const messages = (await rest.get(Routes.channelMessages(channelId), { query })) as APIMessage[];
  return messages.sort((a, b) => (isLater(a.id, b.id) ? 1 : -1));
}

/** The messages after an id, oldest first. It reads page by page, and stops early at a page with one that `isSought`. */
export async function readSince(
  rest: REST,
  channelId: string,
  after: string,
  isSought: (message: APIMessage) => boolean = () => false,
): Promise<APIMessage[]> {
  const page = await readMessages(rest, channelId, after);
  const last = page[HISTORY_PAGE - 1];
  return last && !page.some(isSought) ? [...page, ...(await readSince(rest, channelId, last.id, isSought))] : page;
}

/** Null if the message has been deleted. */
export function readMessage(rest: REST, channelId: string, messageId: string): Promise<APIMessage | null> {
  return (rest.get(Routes.channelMessage(channelId, messageId)) as Promise<APIMessage>).catch((error: unknown) => {
    if (!isCode(error, Code.UnknownMessage)) throw error;
    return null;
  });
}
