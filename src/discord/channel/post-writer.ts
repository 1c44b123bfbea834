import { type APIMessage, RESTJSONErrorCodes as Code, HTTPError, RateLimitError, Routes } from 'discord.js';
import type { Channel } from '../../db/channel/channels.ts';
import type { Post } from '../../db/channel/posts.ts';
import { editMessage, hasButton, isBlocked, isCode, isLater, readSince, sendMessage } from '../connection/api.ts';
import { Cooldowns } from '../connection/cooldowns.ts';
import { lacks } from '../connection/permissions.ts';
import type { DiscordTable } from '../connection/table.ts';
import { filesDrawn, type PostContent } from './post-content.ts';

/** The last of a post's styles. See `PostContent.view`. */
const PLAINEST = 2;

/** What has gone wrong with one write so far. The post's next write starts afresh, in the full style. */
interface Failures {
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

/** Sends, edits and deletes posts, so that each one is in its channel exactly once. */
export class PostWriter {
  /** Posts that Discord will not let be edited for now. */
  readonly cooldowns = new Cooldowns<number>();
  readonly #lastSent = new Map<string, string>();
  readonly #failures = new Map<number, Failures>();
  /** Posts that went out in a plainer style, and so without their files. */
  readonly #stripped = new Set<number>();

  constructor(private readonly table: DiscordTable) {}

  async deliver(channel: Channel, content: PostContent, recorded: Post | undefined): Promise<void> {
    const { posts } = this.table.store;
    const lastSent = this.#lastSent.get(channel.channelId) ?? '0';
    const afterId = isLater(lastSent, channel.heardId) ? lastSent : channel.heardId;
    const post = recorded ?? posts.add({ ...content, gameId: channel.gameId, afterId });
    // A post that was recorded but never confirmed may be in the channel already. Discord remembers a nonce for only a
    // few minutes, so the history is searched before the post is sent again.
    const found = recorded && !recorded.messageId ? await this.#search(channel, post, content) : undefined;
    const failures = this.#failures.get(post.id) ?? { style: 0, serverErrors: 0, restoring: false };
    try {
      const written = found ? { messageId: found } : await this.#write(channel, post, content, failures.style);
      // A 500 may mean an oversized message, so a plainer one was sent. It may also have been an outage, so the full
      // message gets one more try, as an edit.
      const restoring = failures.serverErrors > 1 && !failures.restoring;
      posts.update(post.id, { ...written, ...(restoring && { drawn: '' }) });
      if (restoring) this.#failures.set(post.id, { style: 0, serverErrors: 0, restoring });
      else this.#failures.delete(post.id);
    } catch (error) {
      this.#failures.set(post.id, failures);
      if (!this.#recover(error, post, content, failures)) throw error;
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
  #recover(error: unknown, post: Post, content: PostContent, failures: Failures): boolean {
    const { posts } = this.table.store;
    if (error instanceof RateLimitError) this.cooldowns.set(post.id, error.retryAfter);
    // Someone deleted the message. It is posted anew, under a new nonce.
    else if (isCode(error, Code.UnknownMessage)) posts.delete(post.id);
    else if (isRejection(error) && failures.style < PLAINEST) failures.style++;
    else if (isRejection(error) && post.messageId) posts.update(post.id, { drawn: content.drawn });
    else if (error instanceof HTTPError && error.status === 500 && ++failures.serverErrors === 2) failures.style ||= 1;
    else return false;
    return true;
  }

  async #write({ channelId }: Channel, post: Post, content: PostContent, style: number): Promise<Partial<Post>> {
    const { rest } = this.table.client;
    const view = content.view(Math.max(style, lacks(this.table, channelId, 'Embed Links') ? 1 : 0));
    const keepsFiles = post.messageId && filesDrawn(post) === filesDrawn(content) && !this.#stripped.has(post.id);
    const barred = style > 0 || lacks(this.table, channelId, 'Attach Files');
    const files = keepsFiles ? undefined : barred ? [] : await content.files?.();
    if (style > 0 && files && content.files) this.#stripped.add(post.id);
    if (post.messageId) {
      await editMessage(rest, channelId, post.messageId, { ...view, files });
      if (style === 0) this.#stripped.delete(post.id);
      return { drawn: content.drawn };
    }
    const { id } = await sendMessage(rest, channelId, { ...view, files }, { nonce: post.nonce });
    this.#lastSent.set(channelId, id);
    // If the content has changed since the first try, the nonce may have brought back the older message. An empty
    // `drawn` makes the next pass edit it.
    return { messageId: id, drawn: post.drawn === content.drawn ? content.drawn : '' };
  }

  async #search({ channelId }: Channel, { afterId }: Post, { mark }: PostContent): Promise<string | undefined> {
    const { rest, user } = this.table.client;
    const isIt = (message: APIMessage): boolean => message.author.id === user?.id && !!mark && hasButton(message, mark);
    return (await readSince(rest, channelId, afterId, isIt)).find(isIt)?.id;
  }
}
