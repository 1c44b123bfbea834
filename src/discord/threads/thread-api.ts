import { RESTJSONErrorCodes as Code, type REST, Routes } from 'discord.js';
import { isBlocked, isCode, sendMessage, unlessRefused } from '../connection/api.ts';
import { lacks } from '../connection/permissions.ts';
import type { DiscordTable } from '../connection/table.ts';
import type { View } from '../views/components.ts';

const CHECK_MARK = encodeURIComponent('✅');

/** A locked thread is as good as gone: its owner cannot write there. */
export function isLost(error: unknown): boolean {
  return isCode(error, Code.UnknownChannel, Code.ThreadLocked);
}

/** Whether a moderator has removed the bot from a private thread. The bot then sees the channel, but not the thread. */
export function isShutOut(table: DiscordTable, channelId: string, error: unknown): boolean {
  const seesChannel = table.client.channels.cache.has(channelId) && !lacks(table, channelId, 'View Channel');
  return seesChannel && isCode(error, Code.MissingAccess);
}

/**
 * Runs `work`, and unarchives the thread if that is needed. Discord allows no edits or reactions in an archived one.
 */
export async function withUnarchive<T>(rest: REST, threadId: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isCode(error, Code.InvalidActionOnArchivedThread)) throw error;
    await rest.patch(Routes.channel(threadId), { body: { archived: false } });
    return work();
  }
}

/** Resolves with the message's id. If AutoMod objects to what people or models wrote, the buttons go alone. */
export async function sendToThread(rest: REST, threadId: string, view: View, nonce: string): Promise<string> {
  const send = async (what: View): Promise<string> => (await sendMessage(rest, threadId, what, { nonce })).id;
  return send(view).catch((error: unknown) => {
    if (!isBlocked(error)) throw error;
    return send({
      content: 'Discord would not show this here. See **My pieces** on the panel.',
      components: view.components,
    });
  });
}

export function setCheckMark(rest: REST, threadId: string, messageId: string, on: boolean): Promise<void> {
  const route = Routes.channelMessageOwnReaction(threadId, messageId, CHECK_MARK);
  return unlessRefused(withUnarchive(rest, threadId, () => (on ? rest.put(route) : rest.delete(route))));
}
