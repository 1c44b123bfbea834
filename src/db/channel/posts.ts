import { newToken } from '../../game/codes.ts';
import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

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

export class PostRows extends Table<Post> {
  constructor(sql: Sql) {
    super(sql, 'posts', { json: ['moveIds'] });
  }

  /** Lists a turn's posts or, with no turn, the game's panel and those of the games that it is a rematch of. */
  list(gameId: number, turnId: number | null): Post[] {
    return this.where('game_id = ? AND turn_id IS ? ORDER BY id', gameId, turnId);
  }

  /** The posts of other turns that lie under this one in the channel. Undone turns are left out. */
  under({ id, gameId, turnId }: Post): Post[] {
    const stands = "(SELECT status FROM turns WHERE turns.id = turn_id) != 'undone'";
    return this.where(`game_id = ? AND id > ? AND turn_id != ? AND ${stands} ORDER BY id`, gameId, id, turnId);
  }

  byMessage(messageId: string): Post | undefined {
    return this.first('message_id = ?', messageId);
  }

  add(post: Pick<Post, 'gameId' | 'turnId' | 'kind' | 'moveIds' | 'afterId' | 'drawn'>): Post {
    const nonce = newToken();
    return { ...post, id: this.insert({ ...post, nonce }), nonce, messageId: null };
  }
}
