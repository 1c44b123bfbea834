import { DiscordAPIError, RateLimitError, Routes } from 'discord.js';
import type { Thread, ThreadCopy } from '../../db/channel/threads.ts';
import type { Game } from '../../game/types.ts';
import type { Poster } from '../channel/poster.ts';
import { editMessage, fingerprint, readMessages, unlessRefused } from '../connection/api.ts';
import { Cooldowns } from '../connection/cooldowns.ts';
import { Loops } from '../connection/loops.ts';
import { lacks } from '../connection/permissions.ts';
import { type DiscordTable, servesGuild } from '../connection/table.ts';
import type { View } from '../views/components.ts';
import { instructionView, introView, newGameView, type Subject } from '../views/thread.ts';
import { AFTER_REFUSAL_MS, ThreadCreator, threadName } from './creator.ts';
import { ThreadMembers } from './members.ts';
import { MovePoster } from './move-poster.ts';
import { isLost, isShutOut, sendToThread, setCheckMark, withUnarchive } from './thread-api.ts';

type Work = () => Promise<void>;

/** What one look over a game's threads works with. */
interface Pass {
  game: Game;
  guildId: string;
  staleCopies: ThreadCopy[];
  /** The delay of each write that must wait. */
  waits: number[];
}

/** Whether a write with this delay can go now. If it cannot, the delay is added to `waits`. */
function isDue(waits: number[], delayMs: number): boolean {
  if (delayMs > 0) waits.push(delayMs);
  return delayMs === 0;
}

/** Keeps one thread for each piece of a Discord player, in step with what is stored. */
export class ThreadSync {
  readonly loops: Loops;
  readonly #creator: ThreadCreator;
  readonly #movePoster: MovePoster;
  readonly #members: ThreadMembers;
  /** Rows whose thread refuses writes. The game's other threads go on without them. */
  readonly #refused = new Cooldowns<number>();

  constructor(
    private readonly table: DiscordTable,
    poster: Poster,
  ) {
    this.#creator = new ThreadCreator(table, poster);
    this.#movePoster = new MovePoster(table);
    this.#members = new ThreadMembers(table, poster);
    this.loops = new Loops(
      (gameId) => this.#step(gameId),
      (err, gameId) => table.log.warn({ err, gameId }, 'Piece threads cannot be updated. They will catch up.'),
    );
  }

  retryNow(): void {
    // If Discord is still refusing, the next request finds that out and sets the cooldown again.
    this.#creator.cooldowns.clear();
    this.#members.cooldowns.clear();
    this.#refused.clear();
    this.loops.retryNow();
  }

  /** Forgets a thread that was deleted or locked. Its piece keeps its instruction, and gets a new thread. */
  replace(row: Thread): void {
    this.table.store.threads.delete(row.id);
    this.loops.wake(row.gameId);
  }

  /** Someone is out of a thread. An owner is added again only if somebody else is known to have removed them. */
  onRemoved(threadId: string, userIds: string[], byId?: string): void {
    const row = this.table.store.threads.get(threadId);
    if (row?.visibility !== 'private') return;
    if (userIds.includes(this.table.client.user?.id ?? '')) this.replace(row);
    else if (userIds.includes(row.userId) && byId && byId !== row.userId) this.#members.outside.add(row.id);
    this.loops.wake(row.gameId);
  }

  #subjects(game: Game): Subject[] {
    const { pieces, players, types } = this.table.store;
    const [owners, kinds] = [players.list(game.id), types.list(game.id)];
    return pieces.list(game.id).flatMap((piece) => {
      const owner = owners.find(({ id }) => id === piece.ownerId);
      const type = kinds.find(({ id }) => id === piece.typeId);
      return owner?.discordId && type ? { piece, owner, type } : [];
    });
  }

  async #step(gameId: number): Promise<number | null> {
    const { store } = this.table;
    const game = store.games.get(gameId);
    const channel = store.channels.ofGame(gameId);
    if (channel && !servesGuild(this.table.settings, channel.guildId)) return null;
    const subjects = new Map(
      (game && channel && !game.ended ? this.#subjects(game) : []).map((each) => [each.piece.id, each]),
    );
    const waits: number[] = [];
    const pass = game &&
      channel && { game, guildId: channel.guildId, staleCopies: store.threads.staleCopies(gameId), waits };
    for (const row of store.threads.list(gameId)) {
      const subject = subjects.get(row.pieceId ?? 0);
      // A new owner gets a new thread, because the old one holds the last owner's instructions.
      const current = pass && subject?.owner.discordId === row.userId && row.channelId === channel?.channelId;
      const work = current ? this.#nextFor(pass, row, subject) : () => this.#retire(row);
      subjects.delete(row.pieceId ?? 0);
      if (!work || !isDue(waits, this.#refused.leftMs(row.id))) continue;
      await work().catch((error: unknown) => this.#onRefusal(row, error));
      return 0;
    }
    const [first, ...others] = subjects.values();
    if (game && channel && first) {
      const held = this.#creator.cooldowns.leftMs(gameId);
      if (held === 0) await this.#creator.open(game, channel, [first, ...others]);
      waits.push(held);
    }
    return waits.length > 0 ? Math.min(...waits) : null;
  }

  #onRefusal(row: Thread, error: unknown): void {
    // A thread that has never taken a message is not replaced, or each new one might be refused in its turn.
    const shutOut = row.introId !== null && isShutOut(this.table, row.channelId, error);
    if (isLost(error) || shutOut) this.replace(row);
    else if (error instanceof RateLimitError) this.#refused.set(row.id, error.retryAfter);
    else if (error instanceof DiscordAPIError) this.#refused.set(row.id, AFTER_REFUSAL_MS);
    else throw error;
  }

  /** The next thing that a thread needs, if any. Once a benched piece's thread is up to date, it is archived. */
  #nextFor(pass: Pass, row: Thread, subject: Subject): Work | undefined {
    const waiting = pass.waits.length;
    const write = this.#nextWrite(pass, row, subject);
    if (write) {
      return () => {
        // Any write opens an archived thread.
        if (row.status === 'archived') this.table.store.threads.update(row.id, { status: 'open' });
        return write();
      };
    }
    const status = subject.piece.benched ? 'archived' : 'open';
    return row.status !== status && pass.waits.length === waiting ? () => this.#setStatus(row, status) : undefined;
  }

  /** A write that must wait adds its delay to `waits` instead. */
  #nextWrite({ game, guildId, staleCopies, waits }: Pass, row: Thread, subject: Subject): Work | undefined {
    const { threadId, introId } = row;
    if (!threadId) return () => this.#creator.recover(row, guildId);
    const full = introView(subject, row.visibility === 'private', this.table.readsMessages);
    const intro = lacks(this.table, row.channelId, 'Embed Links') ? { ...full, embeds: [] } : full;
    if (!introId) return () => this.#introduce(row, threadId, intro);
    const { piece } = subject;
    if (this.#members.outside.has(row.id) && isDue(waits, this.#members.cooldowns.leftMs(row.id))) {
      return () => this.#members.admit(row, threadId);
    }
    if (row.shownAt !== piece.instructedAt) return () => this.#showInstruction(game, row, threadId, subject);
    if (row.drawn !== fingerprint(intro)) return () => this.#redraw(row, threadId, introId, intro);
    const stale = staleCopies.find(({ rowId }) => rowId === row.id);
    const moveId = this.table.store.threads.untoldMoveId(row, subject.owner.id);
    const isNewGame = row.shownGameId !== game.id;
    if ((isNewGame || stale || moveId) && isDue(waits, this.#movePoster.waitMs(game.id))) {
      if (isNewGame) return () => this.#markNewGame(game, row, threadId, subject);
      if (stale) return () => this.#movePoster.correct(row, threadId, stale);
      if (moveId) return () => this.#movePoster.tell(row, threadId, moveId);
    }
    const name = threadName(piece.name);
    if (row.name === name || !isDue(waits, this.#creator.cooldowns.leftMs(threadId))) return undefined;
    return () => this.#creator.rename(row, threadId, name);
  }

  async #introduce(row: Thread, threadId: string, intro: View): Promise<void> {
    const { client, store } = this.table;
    await this.#members.admit(row, threadId);
    // `drawn` is stored before the message is sent. If it is set already, a crash may have hidden a sent message.
    const earlier = row.drawn ? await readMessages(client.rest, threadId, threadId) : [];
    store.threads.update(row.id, { drawn: fingerprint(intro) });
    const sent = earlier.find(({ author, components }) => author.id === client.user?.id && components?.length);
    store.threads.update(row.id, {
      introId: sent?.id ?? (await sendToThread(client.rest, threadId, intro, row.nonce)),
    });
  }

  async #redraw(row: Thread, threadId: string, introId: string, intro: View): Promise<void> {
    const { rest } = this.table.client;
    await unlessRefused(withUnarchive(rest, threadId, () => editMessage(rest, threadId, introId, intro)));
    this.table.store.threads.update(row.id, { drawn: fingerprint(intro) });
  }

  async #showInstruction(game: Game, row: Thread, threadId: string, { piece }: Subject): Promise<void> {
    const { client, store } = this.table;
    // Discord does not tell a bot that someone has left a thread. An owner who has is let back in when they instruct.
    if (row.visibility === 'private' && !this.#members.outside.has(row.id)) await this.#members.admit(row, threadId);
    if (store.threads.get(threadId)?.shownAt !== row.shownAt) return;
    // A new thread has no earlier instruction to take back.
    if (piece.instruction || row.shownAt > 0) {
      const view = instructionView(piece, row.visibility === 'private' || !game.settings.secretInstructions);
      await sendToThread(client.rest, threadId, view, fingerprint([row.nonce, piece.instructedAt]));
    }
    // The owner may have written in the thread meanwhile, and then that message is the instruction.
    if (store.threads.get(threadId)?.shownAt !== row.shownAt) return;
    store.threads.update(row.id, { shownAt: piece.instructedAt, sourceId: null });
    if (row.sourceId) await setCheckMark(client.rest, threadId, row.sourceId, false);
  }

  async #markNewGame(game: Game, row: Thread, threadId: string, { piece }: Subject): Promise<void> {
    const { client, store } = this.table;
    await sendToThread(client.rest, threadId, newGameView(game, piece), fingerprint([row.nonce, 'game', game.id]));
    store.threads.update(row.id, { shownGameId: game.id });
  }

  async #setStatus({ id, threadId }: Thread, status: Thread['status']): Promise<void> {
    const { client, store } = this.table;
    const body = { archived: status === 'archived' };
    if (threadId) await unlessRefused(client.rest.patch(Routes.channel(threadId), { body }));
    store.threads.update(id, { status });
  }

  async #retire(row: Thread): Promise<void> {
    await this.#setStatus(row, 'archived');
    this.table.store.threads.delete(row.id);
  }
}
