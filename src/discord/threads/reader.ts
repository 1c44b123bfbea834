import { setTimeout as sleep } from 'node:timers/promises';
import { type APIMessage, type APIThreadChannel, RESTJSONErrorCodes as Code, Routes } from 'discord.js';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { fingerprint, isCode, isLater, readMessage, readSince, sendMessage, unlessRefused } from '../connection/api.ts';
import { lacks } from '../connection/permissions.ts';
import type { DiscordTable } from '../connection/table.ts';
import { attachmentsOf, isFromPerson } from '../incoming/messages.ts';
import { button, buttons, type View } from '../views/components.ts';
import { errorView } from '../views/notices.ts';
import { isUnfound, meaningView } from '../views/thread.ts';
import { kindOf, readWithFiles } from './instruction-message.ts';
import {
  followRepost,
  instructFrom,
  REPOST_WITHIN_MS,
  type ThreadState,
  textFor,
  threadState,
} from './instruction-source.ts';
import { isShutOut } from './thread-api.ts';

/** Some proxy bots delete the original first. A message that is deleted at once gets this long for its repost. */
const REPOST_WAIT_MS = 2000;

/** Turns what an owner writes in a piece's thread into its instruction. */
export class ThreadReader {
  /** Files that are being fetched, by the id of their message, and deletions that wait for a repost. */
  readonly #unsettled = new Map<string, { gameId: number; done: Promise<unknown> }>();

  constructor(private readonly table: DiscordTable) {}

  /** Settles when the changes to the game's instructions that are under way have been made. Undefined if none is. */
  pending(gameId: number): Promise<unknown> | undefined {
    const changes = [...this.#unsettled.values()].filter((each) => each.gameId === gameId);
    return changes.length > 0 ? Promise.allSettled(changes.map(({ done }) => done)) : undefined;
  }

  #isAfterInstruction({ piece }: ThreadState, timestamp: string | null): boolean {
    return timestamp !== null && this.table.clock.onHost(timestamp) > piece.instructedAt;
  }

  /**
   * Whether a message sets the instruction: it is new, or is the instruction's source. The owner's latest message also
   * counts again if they edit it after the instruction was cleared, or set another way.
   */
  #counts(state: ThreadState, { id, edited_timestamp }: APIMessage): boolean {
    const { heardId, askedId } = state.row;
    if (id === state.sourceId || (isLater(id, heardId) && isLater(id, askedId))) return true;
    return id === heardId && this.#isAfterInstruction(state, edited_timestamp);
  }

  /** Handles a new or an edited message. */
  async onMessage(message: APIMessage, isNew: boolean): Promise<void> {
    const state = threadState(this.table, message.channel_id);
    if (!state || (isNew && followRepost(this.table, state, message))) return;
    if (message.author?.id !== state.row.userId || !isFromPerson(message)) return;
    const kind = kindOf(message);
    if (!message.content && !this.table.readsMessages) {
      const content = 'I cannot read messages on this server, so that changed nothing. Press **Instruct** instead.';
      const components = buttons(button('Instruct', ['instruct', state.piece.id], 'main'));
      if (isNew) await this.#reply(message, { content, components });
    } else if (kind === 'instruction') {
      if (this.#counts(state, message)) await this.#take(state, message);
    } else if (kind === 'nothing') {
      if (message.id === state.sourceId) this.#clear(state);
    } else if (isNew) {
      await this.#reply(message, {
        content: `A piece reads only text here, so its instruction is unchanged. To advise it, send the words alone. To play a turn, post the photo in <#${state.row.channelId}>.`,
      });
    }
  }

  async #take(state: ThreadState, message: APIMessage): Promise<void> {
    const { row } = state;
    if (attachmentsOf(message).length > 0) return this.#track(message.id, row.gameId, this.#takeFiles(state, message));
    const question = this.#questionAbout(state, message);
    if (!question) return this.#adopt(state, message);
    this.table.store.threads.update(row.id, { askedId: message.id });
    await this.#reply(message, question);
  }

  /** What is written to a piece that the latest turn did not find may well say where it is, and be no instruction. */
  #questionAbout(state: ThreadState, message: APIMessage): View | undefined {
    const { store } = this.table;
    const { row, piece } = state;
    const move = store.moves.latestOf(piece.id);
    const turn = store.turns.latest(row.gameId);
    if (!move || move.turnId !== turn?.id || !isUnfound(move) || !isLater(message.id, row.heardId)) return undefined;
    // The question is a reply, and its buttons read the message again. Both need the history.
    if (lacks(this.table, row.channelId, 'Read Message History')) return undefined;
    return textFor(this.table, state, message).length <= LIMITS.marker ? meaningView(piece, turn, move) : undefined;
  }

  #track(key: string, gameId: number, work: Promise<void>): Promise<void> {
    const done = work.finally(() => this.#unsettled.delete(key));
    this.#unsettled.set(key, { gameId, done });
    return done;
  }

  async #takeFiles(before: ThreadState, message: APIMessage): Promise<void> {
    try {
      const text = await readWithFiles(message);
      // Meanwhile the message may have been deleted, or a later instruction given.
      const state = threadState(this.table, before.threadId);
      if (!state || !this.#unsettled.has(message.id) || !this.#counts(state, message)) return;
      if (state.sourceId || state.piece.instructedAt === before.piece.instructedAt)
        await this.#adopt(state, message, text);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (message.id !== before.sourceId) await this.#reply(message, errorView(error, undefined));
    }
  }

  async onDelete(threadId: string, messageIds: string[]): Promise<void> {
    for (const id of messageIds) this.#unsettled.delete(id);
    const state = threadState(this.table, threadId);
    const sourceId = state?.sourceId;
    if (!sourceId || !messageIds.includes(sourceId)) return;
    if (this.table.clock.ageOf(sourceId) > REPOST_WITHIN_MS) return this.#clear(state);
    const clearing = sleep(REPOST_WAIT_MS, undefined, { ref: false }).then(() => {
      const later = threadState(this.table, threadId);
      if (later?.sourceId === sourceId) this.#clear(later);
    });
    await this.#track(`deleted ${sourceId}`, state.row.gameId, clearing);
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
    const before = threadState(this.table, threadId);
    if (!before) return;
    const messages = await readSince(rest, threadId, before.row.heardId);
    const now = threadState(this.table, threadId);
    if (now && messages.some((each) => followRepost(this.table, now, each))) return this.#reread(threadId);
    // A message that the bot has replied to was refused, or asked about.
    const refused = messages.filter(({ author }) => author.bot).map((each) => each.message_reference?.message_id);
    const newest = messages.findLast(
      (each) =>
        each.author.id === before.row.userId &&
        isFromPerson(each) &&
        kindOf(each) === 'instruction' &&
        isLater(each.id, before.row.askedId) &&
        !refused.includes(each.id),
    );
    const source = !newest && before.row.heardId !== '0' && (await readMessage(rest, threadId, before.row.heardId));
    // A message under the thread's notice of the instruction is newer than it, whatever has become of the host's clock.
    const isUnderNotice =
      newest &&
      before.row.shownAt === before.piece.instructedAt &&
      !messages.some(({ id, author }) => author.bot && isLater(id, newest.id));
    // Anything that was heard live in the meantime is newer than what was just read.
    const state = threadState(this.table, threadId);
    if (state?.piece.instructedAt !== before.piece.instructedAt) return;
    if (source === null) await this.onDelete(threadId, [state.row.heardId]);
    else if (source) await this.onMessage(source, false);
    else if (newest && (state.sourceId || isUnderNotice || this.#isAfterInstruction(state, newest.timestamp)))
      await this.#take(state, newest);
  }

  async #adopt(state: ThreadState, message: APIMessage, text?: string): Promise<void> {
    try {
      instructFrom(this.table, state, message, textFor(this.table, state, message, text));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      await this.#reply(message, errorView(error, undefined));
    }
  }

  /** The row's `shownAt` stays behind, so that ThreadSync announces the change in the thread. */
  #clear({ actor, piece }: ThreadState): void {
    this.table.services.pieces.instruct(actor, piece.id, '');
  }

  #reply({ channel_id, id }: APIMessage, view: View): Promise<void> {
    return unlessRefused(
      sendMessage(this.table.client.rest, channel_id, view, { nonce: fingerprint(['reply', id]), replyTo: id }),
    );
  }
}
