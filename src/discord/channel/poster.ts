import { RESTJSONErrorCodes as Code, DiscordAPIError } from 'discord.js';
import type { Channel } from '../../db/channel/channels.ts';
import { isCode, type SendOptions, sendMessage } from '../connection/api.ts';
import { Loops } from '../connection/loops.ts';
import { lacks } from '../connection/permissions.ts';
import { type DiscordTable, servesGuild } from '../connection/table.ts';
import type { View } from '../views/components.ts';
import { Pacer } from './pacer.ts';
import { dueWrites, RANK, URGENT, type Write } from './plan.ts';
import { PostWriter } from './post-writer.ts';

/** A one-off message to the channel, such as a refusal. Unlike a post, it is neither stored nor kept up to date. */
export interface Notice extends SendOptions {
  view: View;
  onSent?(): void;
}

const MOST_NOTICES = 10;

/** Keeps each game's channel up to date with what is stored. */
export class Poster {
  readonly loops: Loops;
  readonly #pacer: Pacer;
  readonly #writer: PostWriter;
  readonly #notices = new Map<number, { queue: Notice[]; wentLast: boolean }>();

  constructor(
    private readonly table: DiscordTable,
    /** Called when the channel has shown something that the pieces' threads may need to follow. */
    private readonly onShown: (gameId: number) => void,
  ) {
    this.#pacer = new Pacer(table.client.rest);
    this.#writer = new PostWriter(table);
    this.loops = new Loops(
      (gameId) => this.#step(gameId),
      (err, gameId) => table.log.warn({ err, gameId }, 'A channel cannot be written to. It will catch up when it can.'),
    );
  }

  tell(gameId: number, notice: Notice): void {
    const notices = this.#notices.get(gameId) ?? { queue: [], wentLast: false };
    if (notices.queue.length < MOST_NOTICES) notices.queue.push(notice);
    this.#notices.set(gameId, notices);
    this.loops.wake(gameId);
  }

  async #step(gameId: number): Promise<number | null> {
    const { store } = this.table;
    const channel = store.channels.ofGame(gameId);
    const game = store.games.get(gameId);
    if (!channel || !game || !servesGuild(this.table.settings, channel.guildId)) {
      this.#notices.delete(gameId);
      return null;
    }
    const { channelId } = channel;
    const due = dueWrites(this.table, channel, game);
    const heldMs = due.map(({ post }) => (post ? this.#writer.cooldowns.leftMs(post.id) : 0));
    const write = due[heldMs.indexOf(0)];
    const notices = this.#notices.get(gameId);
    // Notices and moves take turns, so that neither can starve the other.
    const noticeIsNext = notices && !(notices.wentLast && write && write.rank <= RANK.closing);
    if (!write && !noticeIsNext) return due.length > 0 ? Math.min(...heldMs) : null;

    const method = !noticeIsNext && write?.post?.messageId ? 'PATCH' : 'POST';
    const wait = this.#pacer.waitMs(channelId, method, noticeIsNext || !write ? URGENT : write.demand);
    if (wait > 0) return wait;
    try {
      if (notices) notices.wentLast = noticeIsNext === true;
      if (noticeIsNext) await this.#sendNotice(channel, notices.queue);
      else if (write) await this.#write(channel, write, this.#pacer.room(channelId, method));
    } catch (error) {
      if (!isCode(error, Code.UnknownChannel)) throw error;
      store.channels.unlink(channelId);
    }
    return 0;
  }

  async #write(channel: Channel, { content, post }: Write, room: number): Promise<void> {
    const built = content?.(room);
    if (built) await this.#writer.deliver(channel, built, post);
    else if (post) await this.#writer.withdraw(channel, post);
    if (built?.kind === 'sheet' || (built?.kind === 'moves' && post)) this.onShown(channel.gameId);
  }

  async #sendNotice({ channelId, gameId }: Channel, queue: Notice[]): Promise<void> {
    const [notice] = queue;
    try {
      const replyTo = lacks(this.table, channelId, 'Read Message History') ? undefined : notice?.replyTo;
      if (notice) await sendMessage(this.table.client.rest, channelId, notice.view, { ...notice, replyTo });
    } catch (err) {
      // An outage is waited out, but a notice that Discord refuses must not block the moves behind it.
      if (!(err instanceof DiscordAPIError)) throw err;
      this.table.log.warn({ err, gameId }, 'A notice could not be posted');
    }
    queue.shift();
    if (queue.length === 0) this.#notices.delete(gameId);
    notice?.onSent?.();
  }
}
