import type { Thread } from '../../db/threads.ts';
import { fingerprint, hasButton, readMessages } from '../connection/api.ts';
import { lacks } from '../connection/permissions.ts';
import type { DiscordTable } from '../connection/table.ts';
import { customId } from '../views/components.ts';
import { moveAddress } from '../views/moves.ts';
import { toldMoveView } from '../views/thread.ts';
import { sendToThread } from './thread-api.ts';

/**
 * The gap between two of these posts, in any games. It leaves most of the bot's 50 requests a second to the channels.
 */
const GAP_MS = 80;

/** Posts each piece's own move in its thread, exactly once, so that the owner can answer it there. */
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
    const { client, store, readsMessages } = this.table;
    const move = store.moves.get(moveId);
    const turn = move && store.turns.get(move.turnId);
    if (move && turn && turn.status !== 'undone') {
      // `tellingId` is stored before the message is sent. If it is set already, a crash may have hidden a sent message.
      const earlier = row.tellingId === moveId ? await readMessages(client.rest, threadId) : [];
      store.threads.update(row.id, { tellingId: moveId });
      const view = toldMoveView(turn, move, readsMessages, !lacks(this.table, row.channelId, 'Embed Links'));
      if (!earlier.some((message) => hasButton(message, customId(moveAddress(moveId))))) {
        await sendToThread(client.rest, threadId, view, fingerprint([row.nonce, 'move', moveId]));
      }
    }
    store.threads.update(row.id, { toldId: moveId });
  }
}
