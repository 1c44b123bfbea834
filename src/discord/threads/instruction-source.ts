// Ties a piece's instruction to the message in its thread that it came from.
import { type APIMessage, SnowflakeUtil } from 'discord.js';
import type { Thread } from '../../db/channel/threads.ts';
import type { Piece } from '../../game/types.ts';
import type { Actor } from '../../services/people/actor.ts';
import { isLater } from '../connection/api.ts';
import type { DiscordTable } from '../connection/table.ts';
import { withNames } from '../incoming/mentions.ts';
import { attachmentsOf, mentionedIn, wordsOf } from '../incoming/messages.ts';
import { setCheckMark } from './thread-api.ts';

export interface ThreadState {
  row: Thread;
  threadId: string;
  actor: Actor;
  piece: Piece;
  /** The message that the instruction still comes from, if it has not been set another way since. */
  sourceId: string | null;
}

/** A proxy bot, such as PluralKit, reposts a message and deletes the original within this time. */
export const REPOST_WITHIN_MS = 10_000;

/** Undefined unless this is the thread of a piece in play, and of its present owner. */
export function threadState({ store, services }: DiscordTable, threadId: string): ThreadState | undefined {
  const row = store.threads.get(threadId);
  const game = row && store.games.get(row.gameId);
  if (!row || !game || game.ended) return undefined;
  const piece = store.pieces.get(game.id, row.pieceId);
  const actor = services.access.discordActor(game, { id: row.userId, name: '', guildId: '', managesServer: false });
  if (!piece || piece.ownerId !== actor.player?.id) return undefined;
  return { row, threadId, actor, piece, sourceId: row.shownAt === piece.instructedAt ? row.sourceId : null };
}

/** The message's words as a piece is to read them. */
export function textFor(
  table: DiscordTable,
  { row }: ThreadState,
  message: APIMessage,
  text = wordsOf(message),
): string {
  return withNames(table, row.gameId, text, mentionedIn(message));
}

/** Sets the instruction, with the message as its source. The check marks are moved afterwards. */
export function instructFrom(table: DiscordTable, state: ThreadState, { id }: APIMessage, instruction: string): void {
  const { store, services, client, log } = table;
  const { row, threadId, actor, piece } = state;
  store.transaction(() => {
    const { instructedAt } = services.pieces.instruct(actor, piece.id, instruction);
    store.threads.update(row.id, { sourceId: id, heardId: id, shownAt: instructedAt });
  });
  if (id === row.sourceId) return;
  void Promise.all([
    setCheckMark(client.rest, threadId, id, true),
    row.sourceId && setCheckMark(client.rest, threadId, row.sourceId, false),
  ]).catch((err: unknown) => log.warn({ err }, 'A check mark could not be set'));
}

/**
 * If a proxy bot has reposted the instruction's source, the repost becomes the source. Nothing says whose a repost is,
 * so it never changes the instruction's words. Returns whether the message was one.
 */
export function followRepost(table: DiscordTable, state: ThreadState, message: APIMessage): boolean {
  const { sourceId, piece } = state;
  const isOthersWebhook = message.webhook_id && message.author.id !== table.client.user?.id;
  if (!sourceId || !isOthersWebhook || !isLater(message.id, sourceId)) return false;
  if (SnowflakeUtil.timestampFrom(message.id) - SnowflakeUtil.timestampFrom(sourceId) > REPOST_WITHIN_MS) return false;
  // A repost lacks the tag that called for it, such as the "k:" of "k: Hold the line".
  const words = textFor(table, state, message);
  if (words ? !piece.instruction.includes(words) : attachmentsOf(message).length === 0) return false;
  instructFrom(table, state, message, piece.instruction);
  return true;
}
