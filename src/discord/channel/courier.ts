import { RESTJSONErrorCodes as Code, HTTPError, RateLimitError, Routes } from 'discord.js';
import type { Channel } from '../../db/channels.ts';
import type { Post } from '../../db/posts.ts';
import {
  editMessage,
  HISTORY_PAGE,
  hasButton,
  isBlocked,
  isCode,
  isLater,
  readMessages,
  sendMessage,
} from '../connection/api.ts';
import { Cooldowns } from '../connection/cooldowns.ts';
import { lacks } from '../connection/permissions.ts';
import type { DiscordTable } from '../connection/table.ts';
import { type Draft, filesDrawn } from './drafts.ts';

const PLAINEST = 2;

/** What has gone wrong with one write so far. The post's next write starts afresh, in the full style. */
interface Trouble {
  style: number;
  serverErrors: number;
  /** The plain version is in the channel, and this is the one try at putting the full one in its place. */
  restoring: boolean;
}

function isRejection(error: unknown): boolean {
  const { InvalidFormBodyOrContentType, CannotSendAnEmptyMessage, RequestEntityTooLarge } = Code;
  return (
    isBlocked(error) || isCode(error, InvalidFormBodyOrContentType, CannotSendAnEmptyMessage, RequestEntityTooLarge)
  );
}

/** Gets each post into its channel exactly once. */
export class Courier {
  /** Posts that Discord will not let be edited for now. */
  readonly cooldowns = new Cooldowns<number>();
  readonly #lastSent = new Map<string, string>();
  readonly #troubles = new Map<number, Trouble>();

  constructor(private readonly table: DiscordTable) {}

  async deliver(channel: Channel, draft: Draft, recorded: Post | undefined): Promise<void> {
    const { posts } = this.table.store;
    const lastSent = this.#lastSent.get(channel.channelId) ?? '0';
    const afterId = isLater(lastSent, channel.heardId) ? lastSent : channel.heardId;
    const post = recorded ?? posts.add({ ...draft, gameId: channel.gameId, afterId });
    // A recorded post with no confirmation may be in the channel already, and its nonce long forgotten.
    const found = recorded && !recorded.messageId ? await this.#search(channel, post, draft) : undefined;
    const trouble = this.#troubles.get(post.id) ?? { style: 0, serverErrors: 0, restoring: false };
    try {
      const written = found ? { messageId: found } : await this.#write(channel, post, draft, trouble.style);
      // A 500 may mean an oversized message, so a plainer one was sent. It may also have been an outage, so the full
      // message gets one more try, as an edit.
      const restoring = trouble.serverErrors > 1 && !trouble.restoring;
      posts.save({ ...post, ...written, ...(restoring && { drawn: '' }) });
      if (restoring) this.#troubles.set(post.id, { style: 0, serverErrors: 0, restoring });
      else this.#troubles.delete(post.id);
    } catch (error) {
      this.#troubles.set(post.id, trouble);
      if (!this.#getRound(error, post, draft, trouble)) throw error;
    }
  }

  /** Takes a message out of the channel, so that it can be posted again further down. */
  async withdraw({ channelId }: Channel, { id, messageId }: Post): Promise<void> {
    await this.table.client.rest.delete(Routes.channelMessage(channelId, messageId ?? '')).catch((error: unknown) => {
      if (!isCode(error, Code.UnknownMessage)) throw error;
    });
    this.table.store.posts.delete(id);
  }

  /** Deals with a failed write. Returns false if the only thing to do is to try the same again later. */
  #getRound(error: unknown, post: Post, draft: Draft, trouble: Trouble): boolean {
    const { posts } = this.table.store;
    if (error instanceof RateLimitError) this.cooldowns.set(post.id, error.retryAfter);
    // Someone deleted the message. It is posted anew, under a new nonce.
    else if (isCode(error, Code.UnknownMessage)) posts.delete(post.id);
    else if (isRejection(error) && trouble.style < PLAINEST) trouble.style++;
    else if (isRejection(error) && post.messageId) posts.save({ ...post, drawn: draft.drawn });
    else if (error instanceof HTTPError && error.status === 500 && ++trouble.serverErrors === 2) trouble.style ||= 1;
    else return false;
    return true;
  }

  async #write({ channelId }: Channel, post: Post, draft: Draft, style: number): Promise<Partial<Post>> {
    const { rest } = this.table.client;
    const view = draft.view(Math.max(style, lacks(this.table, channelId, 'Embed Links') ? 1 : 0));
    const keepsFiles = post.messageId && filesDrawn(post) === filesDrawn(draft);
    const barred = style > 0 || lacks(this.table, channelId, 'Attach Files');
    const files = keepsFiles ? undefined : barred ? [] : await draft.files?.();
    if (post.messageId) {
      await editMessage(rest, channelId, post.messageId, { ...view, files });
      return { drawn: draft.drawn };
    }
    const { id } = await sendMessage(rest, channelId, { ...view, files }, { nonce: post.nonce });
    this.#lastSent.set(channelId, id);
    // If the draft has changed since the first try, the nonce may have brought back the older message.
    return { messageId: id, drawn: post.drawn === draft.drawn ? draft.drawn : '' };
  }

  async #search({ channelId }: Channel, post: Post, draft: Draft): Promise<string | undefined> {
    const { client } = this.table;
    for (let after: string | undefined = post.afterId; after; ) {
      const page = await readMessages(client.rest, channelId, after);
      const found = page.find((message) => message.author.id === client.user?.id && hasButton(message, draft.mark));
      if (found) return found.id;
      after = page.length === HISTORY_PAGE ? page.at(-1)?.id : undefined;
    }
    return undefined;
  }
}
