import {
  type APIThreadChannel,
  ChannelType,
  RESTJSONErrorCodes as Code,
  DiscordAPIError,
  RateLimitError,
  type REST,
  type RESTGetAPIGuildThreadsResult,
  Routes,
  ThreadAutoArchiveDuration,
} from 'discord.js';
import type { Channel } from '../../db/channel/channels.ts';
import type { Thread } from '../../db/channel/threads.ts';
import { clip, plural } from '../../game/text.ts';
import type { Game } from '../../game/types.ts';
import type { Poster } from '../channel/poster.ts';
import { fingerprint, isCode } from '../connection/api.ts';
import { Cooldowns } from '../connection/cooldowns.ts';
import { lacks, permissionAdvice } from '../connection/permissions.ts';
import { createRest } from '../connection/portal.ts';
import type { DiscordTable } from '../connection/table.ts';
import { button, buttons } from '../views/components.ts';
import { nameList } from '../views/markdown.ts';
import type { Subject } from '../views/thread.ts';

const WORTH_TELLING_MS = 1500;
const AFTER_FAILURE_MS = 5000;
export const AFTER_REFUSAL_MS = 60_000;

export function threadName(pieceName: string): string {
  return clip(pieceName, 100);
}

/** Creates and renames threads. Discord rations both, and can make either wait for minutes. */
export class ThreadCreator {
  readonly #rest: REST;
  /** Keyed by the game's id for creating threads, and by the thread's id for renaming one. */
  readonly cooldowns = new Cooldowns<number | string>();
  readonly #told = new Set<number>();

  constructor(
    private readonly table: DiscordTable,
    private readonly poster: Poster,
  ) {
    // This client neither retries nor waits. Creating a thread takes no nonce, so a blind retry could make two. A rate
    // limit throws, so that the players can be told of a long wait.
    this.#rest = createRest(table.settings, { retries: 0, rejectOnRateLimit: () => true });
  }

  /** Opens the thread of the first of `waiting`. The rest are only named if there is a delay to tell of. */
  async open(game: Game, channel: Channel, waiting: [Subject, ...Subject[]]): Promise<void> {
    const { threads } = this.table.store;
    const [{ piece, owner }] = waiting;
    const secret = game.settings.secretInstructions;
    const needed = [secret ? 'Create Private Threads' : 'Create Public Threads', 'Send Messages in Threads'] as const;
    const missing = needed.filter((permission) => lacks(this.table, channel.channelId, permission));
    if (missing.length > 0) return this.#hold(game, waiting, AFTER_REFUSAL_MS, permissionAdvice(missing));
    const row = threads.add({
      gameId: game.id,
      pieceId: piece.id,
      channelId: channel.channelId,
      userId: owner.discordId ?? '',
      name: threadName(piece.name),
      visibility: secret ? 'private' : 'public',
    });
    const body = {
      name: row.name,
      auto_archive_duration: ThreadAutoArchiveDuration.OneWeek,
      ...(secret ? { type: ChannelType.PrivateThread, invitable: false } : { type: ChannelType.PublicThread }),
    };
    try {
      const { id } = (await this.#rest.post(Routes.threads(channel.channelId), { body })) as APIThreadChannel;
      threads.update(row.id, { threadId: id });
      if (waiting.length === 1) this.#told.delete(game.id);
    } catch (error) {
      // After any other failure the thread may exist, so the row stays for `recover`.
      if (!(error instanceof RateLimitError || error instanceof DiscordAPIError)) throw error;
      threads.delete(row.id);
      if (error instanceof RateLimitError) {
        const wait = plural(Math.ceil(error.retryAfter / 60_000), 'minute');
        this.#hold(
          game,
          waiting,
          error.retryAfter,
          `Discord is holding back new threads for up to ${wait}; they will follow by themselves.`,
        );
      } else {
        const why = isCode(error, Code.MaximumActiveThreads)
          ? 'This server has as many active threads as Discord allows. Close some, and these will follow.'
          : `Discord refused a new thread (error ${error.code}). I will keep trying.`;
        this.#hold(game, waiting, AFTER_REFUSAL_MS, why);
      }
    }
  }

  #hold(game: Game, waiting: Subject[], ms: number, why: string): void {
    this.cooldowns.set(game.id, ms);
    if (ms < WORTH_TELLING_MS || this.#told.has(game.id)) return;
    this.#told.add(game.id);
    const owners = nameList([...new Set(waiting.map(({ owner }) => owner))]);
    const pieces = nameList(waiting.map(({ piece }) => piece));
    const content = `${owners}: no thread yet for **${pieces}**. ${why} Pieces play without one, and **My pieces** instructs them.`;
    const components = buttons(button('My pieces', ['my-pieces', game.id], 'main'));
    this.poster.tell(game.id, { view: { content, components }, nonce: fingerprint([game.id, content]) });
  }

  /** Settles a row whose request got no answer: adopts the thread if it was made, and otherwise forgets the row. */
  async recover(row: Thread, guildId: string): Promise<void> {
    const { client, store } = this.table;
    const active = (await client.rest.get(Routes.guildActiveThreads(guildId))) as RESTGetAPIGuildThreadsResult;
    // Only an empty thread will do: an older one of the same name could hold someone else's instructions.
    const made = (active.threads as APIThreadChannel[]).find(
      (thread) =>
        thread.parent_id === row.channelId &&
        thread.owner_id === client.user?.id &&
        thread.name === row.name &&
        (thread.type === ChannelType.PrivateThread) === (row.visibility === 'private') &&
        !thread.last_message_id &&
        !store.threads.get(thread.id),
    );
    if (made) return store.threads.update(row.id, { threadId: made.id });
    store.threads.delete(row.id);
    this.cooldowns.set(row.gameId, AFTER_FAILURE_MS);
  }

  async rename(row: Thread, threadId: string, name: string): Promise<void> {
    try {
      await this.#rest.patch(Routes.channel(threadId), { body: { name, archived: false } });
    } catch (error) {
      if (error instanceof RateLimitError) return void this.cooldowns.set(threadId, error.retryAfter);
      if (!(error instanceof DiscordAPIError)) throw error;
    }
    this.table.store.threads.update(row.id, { name });
  }
}
