import { type APIMessage, type APIThreadChannel, RESTJSONErrorCodes as Code, Routes } from 'discord.js';
import type { Thread } from '../../db/threads.ts';
import { UserError } from '../../game/errors.ts';
import type { Piece } from '../../game/types.ts';
import type { Actor } from '../../services/actor.ts';
import { fingerprint, HISTORY_PAGE, isCode, isLater, readMessages, sendMessage } from '../api.ts';
import { button, buttons, type View } from '../components.ts';
import { isFromPerson, isTableTalk } from '../messages.ts';
import type { Table } from '../table.ts';
import { errorView } from '../views/notices.ts';
import { setCheckMark, unlessRefused } from './thread-api.ts';

interface Seat {
  row: Thread;
  threadId: string;
  actor: Actor;
  piece: Piece;
  /** The message that the instruction still comes from, if it has not been set another way since. */
  sourceId: string | null;
}

function adviceIn({ content }: APIMessage): string {
  return isTableTalk(content) ? '' : content.trim();
}

/** Their latest message counts again if they edit it after the instruction was cleared, or set another way. */
function isRevived({ row, piece }: Seat, { id, edited_timestamp }: APIMessage): boolean {
  return id === row.heardId && Date.parse(edited_timestamp ?? '') > piece.instructedAt;
}

/** Turns what an owner writes in a piece's thread into its instruction. */
export class ThreadReader {
  constructor(private readonly table: Table) {}

  #seat(threadId: string): Seat | undefined {
    const { store, services } = this.table;
    const row = store.threads.get(threadId);
    const game = row && store.games.get(row.gameId);
    if (!row || !game || game.ended) return undefined;
    const piece = store.pieces.get(game.id, row.pieceId);
    const actor = services.access.discordActor(game, { id: row.userId, name: '', guildId: '', managesServer: false });
    if (!piece || piece.ownerId !== actor.player?.id) return undefined;
    return { row, threadId, actor, piece, sourceId: row.shownAt === piece.instructedAt ? row.sourceId : null };
  }

  /** For a new message and an edited one alike. */
  async onMessage(message: APIMessage, isNew: boolean): Promise<void> {
    const seat = this.#seat(message.channel_id);
    if (!seat || message.author?.id !== seat.row.userId || !isFromPerson(message)) return;
    const advice = adviceIn(message);
    const isBlank = !message.content && !this.table.readsMessages;
    if (isBlank) {
      const content = 'I cannot read messages on this server, so that changed nothing. Press **Instruct** instead.';
      if (isNew)
        await this.#reply(message, {
          content,
          components: buttons(button('Instruct', ['instruct', seat.piece.id], 'main')),
        });
    } else if (message.id === seat.sourceId) {
      await this.#adopt(seat, advice ? message : undefined);
    } else if (advice && (isLater(message.id, seat.row.heardId) || isRevived(seat, message))) {
      await this.#adopt(seat, message);
    } else if (isNew && !message.content && message.attachments.length > 0) {
      await this.#reply(message, {
        content: `A piece reads only text here. To play a turn, post the photo in <#${seat.row.channelId}>.`,
      });
    }
  }

  async onDelete(threadId: string, messageIds: string[]): Promise<void> {
    const seat = this.#seat(threadId);
    if (seat?.sourceId && messageIds.includes(seat.sourceId)) await this.#adopt(seat, undefined);
  }

  /** Reads what happened in a thread while the bot was off. Resolves with false if the thread is deleted or locked. */
  async catchUp(threadId: string): Promise<boolean> {
    const { client, readsMessages } = this.table;
    try {
      if (readsMessages) await this.#reread(threadId);
      // Discord sends only active threads at login, so one that is not known is archived, and may be locked too.
      const known = client.channels.cache.get(threadId);
      if (known?.isThread()) return !known.locked;
      return !((await client.rest.get(Routes.channel(threadId))) as APIThreadChannel).thread_metadata?.locked;
    } catch (error) {
      if (isCode(error, Code.UnknownChannel)) return false;
      throw error;
    }
  }

  async #reread(threadId: string): Promise<void> {
    const { rest } = this.table.client;
    const before = this.#seat(threadId);
    if (!before) return;
    const messages = await this.#messagesSince(threadId, before.row.heardId);
    const newest = messages.findLast(
      (each) => each.author.id === before.row.userId && isFromPerson(each) && adviceIn(each),
    );
    const source =
      !newest && before.row.heardId !== '0'
        ? await rest.get(Routes.channelMessage(threadId, before.row.heardId)).catch((error: unknown) => {
            if (!isCode(error, Code.UnknownMessage)) throw error;
            return null;
          })
        : undefined;
    // Anything that was heard live in the meantime is newer than what was just read.
    const seat = this.#seat(threadId);
    if (seat?.piece.instructedAt !== before.piece.instructedAt) return;
    if (source === null) await this.onDelete(threadId, [seat.row.heardId]);
    else if (source) await this.onMessage(source as APIMessage, false);
    else if (newest && (seat.sourceId || Date.parse(newest.timestamp) > seat.piece.instructedAt))
      await this.#adopt(seat, newest);
  }

  async #messagesSince(threadId: string, after: string): Promise<APIMessage[]> {
    const page = await readMessages(this.table.client.rest, threadId, after);
    const last = page[HISTORY_PAGE - 1];
    return last ? [...page, ...(await this.#messagesSince(threadId, last.id))] : page;
  }

  /** With no message, clears the instruction. The store is changed at once; the check marks follow. */
  async #adopt({ row, threadId, actor, piece }: Seat, message: APIMessage | undefined): Promise<void> {
    const { store, services, client } = this.table;
    try {
      store.transaction(() => {
        const { instructedAt } = services.pieces.instruct(actor, piece.id, message?.content ?? '');
        // A clearing is left for the keeper to announce.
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
