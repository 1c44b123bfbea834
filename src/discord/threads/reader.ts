import { type APIMessage, type APIThreadChannel, RESTJSONErrorCodes as Code, Routes } from 'discord.js';
import type { Thread } from '../../db/threads.ts';
import { UserError } from '../../game/errors.ts';
import type { Piece } from '../../game/types.ts';
import type { Actor } from '../../services/actor.ts';
import {
  fingerprint,
  HISTORY_PAGE,
  isCode,
  isLater,
  readMessages,
  sendMessage,
  unlessRefused,
} from '../connection/api.ts';
import type { DiscordTable } from '../connection/table.ts';
import { withNames } from '../incoming/mentions.ts';
import { attachmentsOf, isFromPerson, mentionedIn, wordsOf } from '../incoming/messages.ts';
import { button, buttons, type View } from '../views/components.ts';
import { errorView } from '../views/notices.ts';
import { kindOf, readWithFiles } from './instruction-message.ts';
import { isShutOut, setCheckMark } from './thread-api.ts';

interface ThreadState {
  row: Thread;
  threadId: string;
  actor: Actor;
  piece: Piece;
  /** The message that the instruction still comes from, if it has not been set another way since. */
  sourceId: string | null;
}

/** Turns what an owner writes in a piece's thread into its instruction. */
export class ThreadReader {
  /** Files that are being fetched, by the id of their message. */
  readonly #fetching = new Map<string, { gameId: number; done: Promise<unknown> }>();

  constructor(private readonly table: DiscordTable) {}

  /** Settles when the game's instructions that came as files have been downloaded. Undefined if none is on its way. */
  pending(gameId: number): Promise<unknown> | undefined {
    const files = [...this.#fetching.values()].filter((each) => each.gameId === gameId);
    return files.length > 0 ? Promise.allSettled(files.map(({ done }) => done)) : undefined;
  }

  #isAfterInstruction({ piece }: ThreadState, timestamp: string | null): boolean {
    return timestamp !== null && this.table.clock.onHost(timestamp) > piece.instructedAt;
  }

  /**
   * Whether a message sets the instruction: it is new, or is the instruction's source. The owner's latest message also
   * counts again if they edit it after the instruction was cleared, or set another way.
   */
  #counts(state: ThreadState, { id, edited_timestamp }: APIMessage): boolean {
    const { heardId } = state.row;
    if (id === state.sourceId || isLater(id, heardId)) return true;
    return id === heardId && this.#isAfterInstruction(state, edited_timestamp);
  }

  #state(threadId: string): ThreadState | undefined {
    const { store, services } = this.table;
    const row = store.threads.get(threadId);
    const game = row && store.games.get(row.gameId);
    if (!row || !game || game.ended) return undefined;
    const piece = store.pieces.get(game.id, row.pieceId);
    const actor = services.access.discordActor(game, { id: row.userId, name: '', guildId: '', managesServer: false });
    if (!piece || piece.ownerId !== actor.player?.id) return undefined;
    return { row, threadId, actor, piece, sourceId: row.shownAt === piece.instructedAt ? row.sourceId : null };
  }

  /** Handles a new or an edited message. */
  async onMessage(message: APIMessage, isNew: boolean): Promise<void> {
    const state = this.#state(message.channel_id);
    if (!state || message.author?.id !== state.row.userId || !isFromPerson(message)) return;
    const kind = kindOf(message);
    const isBlank = !message.content && !this.table.readsMessages;
    if (isBlank) {
      const content = 'I cannot read messages on this server, so that changed nothing. Press **Instruct** instead.';
      if (isNew)
        await this.#reply(message, {
          content,
          components: buttons(button('Instruct', ['instruct', state.piece.id], 'main')),
        });
    } else if (kind === 'instruction') {
      if (this.#counts(state, message)) await this.#take(state, message);
    } else if (kind === 'nothing') {
      if (message.id === state.sourceId) await this.#adopt(state, undefined);
    } else if (isNew) {
      await this.#reply(message, {
        content: `A piece reads only text here, so its instruction is unchanged. To advise it, send the words alone. To play a turn, post the photo in <#${state.row.channelId}>.`,
      });
    }
  }

  async #take(state: ThreadState, message: APIMessage): Promise<void> {
    if (attachmentsOf(message).length === 0) return this.#adopt(state, message, wordsOf(message));
    const done = this.#takeFiles(state, message).finally(() => this.#fetching.delete(message.id));
    this.#fetching.set(message.id, { gameId: state.row.gameId, done });
    await done;
  }

  async #takeFiles(before: ThreadState, message: APIMessage): Promise<void> {
    try {
      const text = await readWithFiles(message);
      // Meanwhile the message may have been deleted, or a later instruction given.
      const state = this.#state(before.threadId);
      if (!state || !this.#fetching.has(message.id) || !this.#counts(state, message)) return;
      if (state.sourceId || state.piece.instructedAt === before.piece.instructedAt)
        await this.#adopt(state, message, text);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (message.id !== before.sourceId) await this.#reply(message, errorView(error, undefined));
    }
  }

  async onDelete(threadId: string, messageIds: string[]): Promise<void> {
    for (const id of messageIds) this.#fetching.delete(id);
    const state = this.#state(threadId);
    if (state?.sourceId && messageIds.includes(state.sourceId)) await this.#adopt(state, undefined);
  }

  /** Reads what happened in a thread while the bot was off. Resolves with false if the thread is of no more use. */
  async catchUp(threadId: string, channelId: string): Promise<boolean> {
    const { client, readsMessages } = this.table;
    try {
      if (readsMessages) await this.#reread(threadId);
      // Discord sends only active threads at login, so one that is not known is archived, and may be locked too.
      const known = client.channels.cache.get(threadId);
      if (known?.isThread()) return !known.locked;
      return !((await client.rest.get(Routes.channel(threadId))) as APIThreadChannel).thread_metadata?.locked;
    } catch (error) {
      if (isCode(error, Code.UnknownChannel) || isShutOut(this.table, channelId, error)) return false;
      throw error;
    }
  }

  async #reread(threadId: string): Promise<void> {
    const { rest } = this.table.client;
    const before = this.#state(threadId);
    if (!before) return;
    const messages = await this.#messagesSince(threadId, before.row.heardId);
    // A message that the bot has replied to was refused.
    const refused = messages.filter(({ author }) => author.bot).map((each) => each.message_reference?.message_id);
    const newest = messages.findLast(
      (each) =>
        each.author.id === before.row.userId &&
        isFromPerson(each) &&
        kindOf(each) === 'instruction' &&
        !refused.includes(each.id),
    );
    const source =
      !newest && before.row.heardId !== '0'
        ? await rest.get(Routes.channelMessage(threadId, before.row.heardId)).catch((error: unknown) => {
            if (!isCode(error, Code.UnknownMessage)) throw error;
            return null;
          })
        : undefined;
    // A message under the thread's notice of the instruction is newer than it, whatever has become of the host's clock.
    const isUnderNotice =
      newest &&
      before.row.shownAt === before.piece.instructedAt &&
      !messages.some(({ id, author }) => author.bot && isLater(id, newest.id));
    // Anything that was heard live in the meantime is newer than what was just read.
    const state = this.#state(threadId);
    if (state?.piece.instructedAt !== before.piece.instructedAt) return;
    if (source === null) await this.onDelete(threadId, [state.row.heardId]);
    else if (source) await this.onMessage(source as APIMessage, false);
    else if (newest && (state.sourceId || isUnderNotice || this.#isAfterInstruction(state, newest.timestamp)))
      await this.#take(state, newest);
  }

  async #messagesSince(threadId: string, after: string): Promise<APIMessage[]> {
    const page = await readMessages(this.table.client.rest, threadId, after);
    const last = page[HISTORY_PAGE - 1];
    return last ? [...page, ...(await this.#messagesSince(threadId, last.id))] : page;
  }

  /** Makes the text the instruction, or clears it if there is no message. The check marks are moved afterwards. */
  async #adopt(
    { row, threadId, actor, piece }: ThreadState,
    message: APIMessage | undefined,
    text = '',
  ): Promise<void> {
    const { store, services, client } = this.table;
    const instruction = withNames(this.table, row.gameId, text, message && mentionedIn(message));
    try {
      store.transaction(() => {
        const { instructedAt } = services.pieces.instruct(actor, piece.id, instruction);
        // After a clearing, `shownAt` stays behind, so that ThreadSync announces the change in the thread.
        if (message) store.threads.update(row.id, { sourceId: message.id, heardId: message.id, shownAt: instructedAt });
      });
    } catch (error) {
      if (!(error instanceof UserError) || !message) throw error;
      return this.#reply(message, errorView(error, undefined));
    }
    if (!message || message.id === row.sourceId) return;
    void Promise.all([
      setCheckMark(client.rest, threadId, message.id, true),
      row.sourceId && setCheckMark(client.rest, threadId, row.sourceId, false),
    ]).catch((err: unknown) => this.table.log.warn({ err }, 'A check mark could not be set'));
  }

  #reply({ channel_id, id }: APIMessage, view: View): Promise<void> {
    return unlessRefused(
      sendMessage(this.table.client.rest, channel_id, view, { nonce: fingerprint(['reply', id]), replyTo: id }),
    );
  }
}
