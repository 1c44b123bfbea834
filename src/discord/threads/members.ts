import { RESTJSONErrorCodes as Code, DiscordAPIError, Routes } from 'discord.js';
import type { Thread } from '../../db/channel/threads.ts';
import type { Poster } from '../channel/poster.ts';
import { fingerprint, isCode } from '../connection/api.ts';
import { Cooldowns } from '../connection/cooldowns.ts';
import type { DiscordTable } from '../connection/table.ts';
import { button, buttons } from '../views/components.ts';
import { bold } from '../views/markdown.ts';
import { AFTER_REFUSAL_MS } from './creator.ts';
import { isLost, withUnarchive } from './thread-api.ts';

/** Keeps each owner in their piece's thread. Nobody else can let them into a private one. */
export class ThreadMembers {
  readonly cooldowns = new Cooldowns<number>();
  /** The ids of the thread rows whose owner is known not to be a member. */
  readonly outside = new Set<number>();
  readonly #told = new Set<string>();

  constructor(
    private readonly table: DiscordTable,
    private readonly poster: Poster,
  ) {}

  /** Adds the owner, even if they are a member already. A refusal is tried again later, and the owner is told once. */
  async admit(row: Thread, threadId: string): Promise<void> {
    const { rest } = this.table.client;
    const owner = `${row.gameId} ${row.userId}`;
    try {
      await withUnarchive(rest, threadId, () => rest.put(Routes.threadMembers(threadId, row.userId)));
      if (this.outside.delete(row.id)) this.#told.delete(owner);
    } catch (error) {
      if (!(error instanceof DiscordAPIError) || isLost(error)) throw error;
      if (row.visibility === 'public') return;
      // Missing Access means either that the owner cannot see the channel, or that the bot was removed from the thread.
      // Fetching the thread tells which: it throws in the second case.
      if (isCode(error, Code.MissingAccess)) await rest.get(Routes.channel(threadId));
      this.outside.add(row.id);
      this.cooldowns.set(row.id, AFTER_REFUSAL_MS);
      if (!this.#told.has(owner)) this.#tell(row);
      this.#told.add(owner);
    }
  }

  #tell({ gameId, userId, name, nonce }: Thread): void {
    const owner = this.table.store.players.byDiscordId(gameId, userId);
    const content = `${bold(owner?.name ?? 'Its owner')}: Discord would not let me add you to the thread of ${bold(name)}. I will keep trying; a server admin can check that you may view this channel. Meanwhile, **My pieces** instructs your pieces.`;
    const components = buttons(button('My pieces', ['my-pieces', gameId], 'main'));
    this.poster.tell(gameId, { view: { content, components }, nonce: fingerprint([nonce, 'outside']) });
  }
}
