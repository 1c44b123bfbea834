import { newToken } from '../../game/codes.ts';
import type { Sql } from '../sql.ts';

/** A message in a game's channel. The row is written before the message is sent. */
export interface Post {
  id: number;
  gameId: number;
  turnId: number | null;
  kind: 'panel' | 'old-panel' | 'status' | 'moves' | 'sheet';
  /** The moves that it carries. For a sheet, those that the channel had been told of when it was posted. */
  moveIds: number[];
  nonce: string;
  /** If the post reached Discord, it lies after the message with this id. */
  afterId: string;
  /** Null until Discord has confirmed it. */
  messageId: string | null;
  /** A fingerprint of what the message shows. */
  drawn: string;
}

const SELECT = `SELECT id, game_id AS gameId, turn_id AS turnId, kind, move_ids AS moveIds, nonce, after_id AS afterId,
  message_id AS messageId, drawn FROM posts`;

export class PostRows {
  constructor(private readonly sql: Sql) {}

  #where(clause: string, ...values: unknown[]): Post[] {
    return this.sql
      .all<Omit<Post, 'moveIds'> & { moveIds: string }>(`${SELECT} WHERE ${clause} ORDER BY id`, ...values)
      .map((row) => ({ ...row, moveIds: JSON.parse(row.moveIds) }));
  }

  /** Lists a turn's posts or, with no turn, the game's panel and those of the games that it is a rematch of. */
  list(gameId: number, turnId: number | null): Post[] {
    return this.#where('game_id = ? AND turn_id IS ?', gameId, turnId);
  }

  /** The posts of other turns that lie under this one in the channel. Undone turns are left out. */
  under({ id, gameId, turnId }: Post): Post[] {
    const stands = "(SELECT status FROM turns WHERE turns.id = turn_id) != 'undone'";
    return this.#where(`game_id = ? AND id > ? AND turn_id != ? AND ${stands}`, gameId, id, turnId);
  }

  byMessage(messageId: string): Post | undefined {
    return this.#where('message_id = ?', messageId)[0];
  }

  add(post: Pick<Post, 'gameId' | 'turnId' | 'kind' | 'moveIds' | 'afterId' | 'drawn'>): Post {
    const nonce = newToken();
    const id = this.sql.insert(
      `INSERT INTO posts (game_id, turn_id, kind, move_ids, nonce, after_id, drawn)
       VALUES (@gameId, @turnId, @kind, @moveIds, @nonce, @afterId, @drawn)`,
      { ...post, moveIds: JSON.stringify(post.moveIds), nonce },
    );
    return { ...post, id, nonce, messageId: null };
  }

  save(post: Post): void {
    this.sql.run('UPDATE posts SET move_ids = @moveIds, message_id = @messageId, drawn = @drawn WHERE id = @id', {
      ...post,
      moveIds: JSON.stringify(post.moveIds),
    });
  }

  delete(id: number): void {
    this.sql.run('DELETE FROM posts WHERE id = ?', id);
  }
}
