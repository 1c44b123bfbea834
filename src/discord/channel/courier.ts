import { type APIMessage, RESTJSONErrorCodes as Code, ComponentType, HTTPError } from 'discord.js';
import type { Channel } from '../../db/channels.ts';
import type { Post } from '../../db/posts.ts';
import { editMessage, HISTORY_PAGE, isCode, isLater, readMessages, sendMessage } from '../api.ts';
import { lacks } from '../permissions.ts';
import type { Table } from '../table.ts';
import type { Draft } from './drafts.ts';

const REJECTIONS = [
  Code.InvalidFormBodyOrContentType,
  Code.CannotSendAnEmptyMessage,
  Code.RequestEntityTooLarge,
  Code.MessageWasBlockedByAutomaticModeration,
  Code.TitleWasBlockedByAutomaticModeration,
  Code.MessageBlockedByHarmfulLinksFilter,
];
const PLAINEST = 2;

function hasButton(message: APIMessage, id: string): boolean {
  return (message.components ?? []).some(
    (row) =>
      row.type === ComponentType.ActionRow &&
      row.components.some((each) => 'custom_id' in each && each.custom_id === id),
  );
}

/** Gets each post into its channel exactly once. */
export class Courier {
  readonly #lastSent = new Map<string, string>();
  readonly #serverErrors = new Map<number, number>();

  constructor(private readonly table: Table) {}

  async deliver(channel: Channel, draft: Draft, recorded: Post | undefined): Promise<void> {
    const { posts } = this.table.store;
    const lastSent = this.#lastSent.get(channel.channelId) ?? '0';
    const afterId = isLater(lastSent, channel.heardId) ? lastSent : channel.heardId;
    const post = recorded ?? posts.add({ ...draft, gameId: channel.gameId, afterId });
    // A recorded post with no confirmation may be in the channel already, and its nonce long forgotten.
    const found = recorded && !recorded.messageId ? await this.#search(channel, post, draft) : undefined;
    try {
      posts.save({ ...post, ...(found ? { messageId: found } : await this.#write(channel, post, draft)) });
      this.#serverErrors.delete(post.id);
    } catch (error) {
      // Someone deleted the message. It is posted anew, under a new nonce.
      if (isCode(error, Code.UnknownMessage)) posts.delete(post.id);
      else if (post.style < PLAINEST && this.#wasRejected(error, post)) posts.save({ ...post, style: post.style + 1 });
      else if (post.messageId && isCode(error, ...REJECTIONS)) posts.save({ ...post, drawn: draft.drawn });
      else throw error;
    }
  }

  async #write({ channelId }: Channel, post: Post, draft: Draft): Promise<Partial<Post>> {
    const { rest } = this.table.client;
    const view = draft.view(Math.max(post.style, lacks(this.table, channelId, 'Embed Links') ? 1 : 0));
    if (post.messageId) {
      await editMessage(rest, channelId, post.messageId, view);
      return { drawn: draft.drawn };
    }
    const files = post.style > 0 || lacks(this.table, channelId, 'Attach Files') ? undefined : await draft.files?.();
    const { id } = await sendMessage(rest, channelId, { ...view, files }, { nonce: post.nonce });
    this.#lastSent.set(channelId, id);
    // If the draft has changed since the first try, the nonce may have brought back the older message.
    return { messageId: id, drawn: post.drawn === draft.drawn ? draft.drawn : '' };
  }

  /** Discord answers some oversized messages with a 500. An outage looks the same, so one is not proof. */
  #wasRejected(error: unknown, post: Post): boolean {
    if (!(error instanceof HTTPError && error.status === 500)) return isCode(error, ...REJECTIONS);
    const count = (this.#serverErrors.get(post.id) ?? 0) + 1;
    this.#serverErrors.set(post.id, count % 2);
    return count === 2;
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
