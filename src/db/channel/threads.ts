import { newToken } from '../../game/codes.ts';
import type { Move, Turn } from '../../game/types.ts';
import { Table } from '../table.ts';

/** A piece's Discord thread. The row is written before the thread is asked for. */
export interface Thread {
  id: number;
  gameId: number;
  /** Null once the piece is gone and the thread only waits to be archived. */
  pieceId: number | null;
  channelId: string;
  /** The owner that the thread was opened for. */
  userId: string;
  name: string;
  visibility: 'private' | 'public';
  nonce: string;
  threadId: string | null;
  introId: string | null;
  /** A fingerprint of what the first message shows. */
  drawn: string;
  /** The piece's `instructedAt` when the thread last showed its instruction. */
  shownAt: number;
  /** The owner's message that the instruction came from. */
  sourceId: string | null;
  /** The newest message that was ever taken as the instruction. */
  heardId: string;
  /** The piece's last move that the thread has been told of, and the last that it may have been told of. */
  toldId: number;
  tellingId: number;
  /** The newest message that the owner was asked about, since it might be no instruction. */
  askedId: string;
  /** The game that the thread last spoke of. After a rematch it is not `gameId`, until the thread has been told. */
  shownGameId: number;
  /** How the bot left the thread. A benched piece's is archived. */
  status: 'open' | 'archived';
}

/** A move's message in its piece's thread. */
export interface ThreadCopy {
  rowId: number;
  moveId: number;
  messageId: string;
}

/** Update only the fields that have changed, because a thread's reader and its writer work side by side. */
export class ThreadRows extends Table<Thread> {
  list(gameId: number): Thread[] {
    return this.where('game_id = ? ORDER BY id', gameId);
  }

  get(threadId: string): Thread | undefined {
    return this.first('thread_id = ?', threadId);
  }

  /** The oldest answer that the channel has shown, with its sheet, and that the thread has not been told of. */
  untoldMoveId({ pieceId, toldId }: Thread, ownerId: number): number | undefined {
    return this.sql.value(
      `SELECT id FROM moves WHERE piece_id = ? AND id > ? AND owner_id = ? AND replaced IS NULL
       AND answer ->> 'state' NOT IN ('failed', 'cancelled')
       AND (SELECT status FROM turns WHERE turns.id = turn_id) != 'undone'
       AND EXISTS (SELECT 1 FROM posts, json_each(move_ids)
         WHERE posts.turn_id = moves.turn_id AND kind = 'sheet' AND message_id IS NOT NULL AND value = moves.id)
       ORDER BY id LIMIT 1`,
      pieceId,
      toldId,
      ownerId,
    );
  }

  /** Records a copy, and the state of its move that it shows. The thread or the move may have been deleted meanwhile. */
  saveCopy({ rowId, messageId }: Omit<ThreadCopy, 'moveId'>, turn: Turn, { id, version }: Move): void {
    this.sql.run(
      `INSERT OR REPLACE INTO thread_copies (thread_row_id, move_id, message_id, version, undone)
       SELECT threads.id, moves.id, @messageId, @version, @undone FROM threads, moves
       WHERE threads.id = @rowId AND moves.id = @id`,
      { rowId, id, messageId, version, undone: Number(turn.status === 'undone') },
    );
  }

  /** The game's copies whose move has changed since they were written, oldest first. */
  staleCopies(gameId: number): ThreadCopy[] {
    return this.sql.all(
      `SELECT thread_row_id AS rowId, move_id AS moveId, message_id AS messageId
       FROM turns JOIN moves ON moves.turn_id = turns.id JOIN thread_copies AS copies ON move_id = moves.id
       WHERE turns.game_id = ?
       AND (copies.version, copies.undone) != (moves.version, turns.status = 'undone')
       ORDER BY move_id`,
      gameId,
    );
  }

  gameIds(): number[] {
    return this.sql.column('SELECT DISTINCT game_id FROM threads');
  }

  add(thread: Pick<Thread, 'gameId' | 'pieceId' | 'channelId' | 'userId' | 'name' | 'visibility'>): Thread {
    // A thread that opens late begins with its piece's latest move, and not with the whole game.
    const latestId = this.sql.value<number>('SELECT max(id) FROM moves WHERE piece_id = ?', thread.pieceId) ?? 1;
    const id = this.insert({ ...thread, nonce: newToken(), toldId: latestId - 1, shownGameId: thread.gameId });
    return this.first('id = ?', id) as Thread;
  }

  /** Gives a piece's thread to its copy in a rematch, because Discord rations new threads. */
  handOver(fromPieceId: number, to: Pick<Thread, 'gameId' | 'pieceId'>): void {
    this.sql.run('UPDATE threads SET game_id = ?, piece_id = ? WHERE piece_id = ?', to.gameId, to.pieceId, fromPieceId);
  }
}
