import type { Thread, ThreadCopy } from '../../db/channel/threads.ts';
import type { Move, Turn } from '../../game/types.ts';
import { viewMove } from '../../game/view/move-view.ts';
import { ANY_PLAYER } from '../../game/view/viewer.ts';
import { stageOf } from '../../services/moves/views.ts';
import { editMessage, fingerprint, hasButton, readMessages, unlessRefused } from '../connection/api.ts';
import { lacks } from '../connection/permissions.ts';
import type { DiscordTable } from '../connection/table.ts';
import type { View } from '../views/components.ts';
import { toldMoveView } from '../views/thread.ts';
import { sendToThread, withUnarchive } from './thread-api.ts';

/**
 * The gap between two of these posts, in any games. It leaves most of the bot's 50 requests a second to the channels.
 */
const GAP_MS = 80;

/** Posts each piece's own move in its thread, exactly once, so that the owner can answer it there, and keeps that copy true. */
export class MovePoster {
  #nextAt = 0;
  readonly #booked = new Map<number, number>();

  constructor(private readonly table: DiscordTable) {}

  /**
   * How long until this game may post a move. The slot is reserved, or every waiting game would wake for every slot.
   */
  waitMs(gameId: number): number {
    const now = performance.now();
    const at = this.#booked.get(gameId) ?? Math.max(now, this.#nextAt);
    this.#nextAt = Math.max(this.#nextAt, at + GAP_MS);
    if (at > now) this.#booked.set(gameId, at);
    else this.#booked.delete(gameId);
    return Math.max(0, Math.ceil(at - now));
  }

  async tell(row: Thread, threadId: string, moveId: number): Promise<void> {
    const { client, store } = this.table;
    // `tellingId` is stored before the message is sent. If it is set already, a crash may have hidden a sent message.
    const isRepeat = row.tellingId === moveId;
    const earlier = isRepeat ? await readMessages(client.rest, threadId) : [];
    store.threads.update(row.id, { tellingId: moveId });
    const { turn, move, view } = this.#draw(row, moveId);
    const messageId =
      earlier.find((message) => hasButton(message, ['move', moveId]))?.id ??
      (await sendToThread(client.rest, threadId, view, fingerprint([row.nonce, 'move', moveId])));
    store.transaction(() => {
      // A message from an earlier try may show an earlier state, so it is given a version that calls for an edit.
      store.threads.saveCopy({ rowId: row.id, messageId }, turn, isRepeat ? { ...move, version: -1 } : move);
      store.threads.update(row.id, { toldId: moveId });
    });
  }

  /** Brings a copy up to date after a ruling, a rethink, a benching or an undo. */
  async correct(row: Thread, threadId: string, copy: ThreadCopy): Promise<void> {
    const { rest } = this.table.client;
    const { turn, move, view } = this.#draw(row, copy.moveId);
    await unlessRefused(withUnarchive(rest, threadId, () => editMessage(rest, threadId, copy.messageId, view)));
    this.table.store.threads.saveCopy(copy, turn, move);
  }

  #draw({ channelId }: Thread, moveId: number): { turn: Turn; move: Move; view: View } {
    const { store, readsMessages } = this.table;
    const stored = store.moves.get(moveId);
    const turn = stored && store.turns.get(stored.turnId);
    if (!stored || !turn) throw new Error(`Move ${moveId} was deleted with its game`);
    const move = viewMove(stored, stageOf(store, turn), ANY_PLAYER);
    return { turn, move, view: toldMoveView(turn, move, readsMessages, !lacks(this.table, channelId, 'Embed Links')) };
  }
}
