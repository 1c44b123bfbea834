import { setTimeout as sleep } from 'node:timers/promises';
import { RESTJSONErrorCodes as Code, DiscordAPIError } from 'discord.js';
import pLimit from 'p-limit';
import pRetry from 'p-retry';
import type { Channel } from '../../db/channel/channels.ts';
import type { PhotoWatcher } from '../channel/photos.ts';
import type { ThreadReader } from '../threads/reader.ts';
import type { ThreadSync } from '../threads/thread-sync.ts';
import { isCode } from './api.ts';
import { type DiscordTable, servesGuild } from './table.ts';

/** A turn waits this long at most for instructions that may have been missed. */
const LONGEST_WAIT_MS = 5000;

/** After a fresh login Discord replays nothing, so each game's channel and threads are read again. */
export class CatchUp {
  readonly #reading = new Map<number, Promise<unknown>>();
  /** Only a few reads run at once, to leave most of the bot's 50 requests a second to games in play. */
  readonly #limit = pLimit(4);

  constructor(
    private readonly table: DiscordTable,
    private readonly parts: { photos: PhotoWatcher; reader: ThreadReader; threadSync: ThreadSync },
    private readonly signal: AbortSignal,
  ) {}

  /** What a new turn must wait for, so that it misses no instruction. Undefined if the instructions are up to date. */
  pending(gameId: number): Promise<unknown> | undefined {
    const reading = this.#reading.get(gameId) ?? this.parts.reader.pending(gameId);
    return reading && Promise.race([reading, sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
  }

  start(guildId: string): void {
    const { store } = this.table;
    if (!servesGuild(this.table.settings, guildId)) return;
    for (const channel of store.channels.list()) {
      if (channel.guildId !== guildId || store.games.get(channel.gameId)?.ended) continue;
      const reading: Promise<unknown> = this.#threads(channel).finally(() => {
        // A second login may have begun another reading.
        if (this.#reading.get(channel.gameId) === reading) this.#reading.delete(channel.gameId);
      });
      this.#reading.set(channel.gameId, reading);
      void this.#attempt(channel, () => this.parts.photos.catchUp(channel));
    }
  }

  #threads(channel: Channel): Promise<unknown> {
    const { reader, threadSync } = this.parts;
    return Promise.all(
      this.table.store.threads.list(channel.gameId).map((row) =>
        this.#attempt(channel, async () => {
          if (row.threadId && !(await reader.catchUp(row.threadId, row.channelId))) threadSync.replace(row);
        }),
      ),
    );
  }

  async #attempt({ channelId, gameId }: Channel, work: () => Promise<void>): Promise<void> {
    const { signal } = this;
    try {
      await pRetry(() => this.#limit(() => (signal.aborted ? undefined : work())), {
        retries: 6,
        signal,
        shouldRetry: ({ error }) => !(error instanceof DiscordAPIError),
      });
    } catch (err) {
      if (signal.aborted) return;
      if (isCode(err, Code.UnknownChannel)) this.table.store.channels.unlink(channelId);
      else this.table.log.warn({ err, gameId }, 'What was written while the bot was off could not be read');
    }
  }
}
