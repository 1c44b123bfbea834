import { Table } from '../table.ts';

/** Ties a game to its Discord channel. */
export interface Channel {
  gameId: number;
  channelId: string;
  guildId: string;
  /** The newest message that has been dealt with; anything later came while the bot was off. */
  heardId: string;
  /** The channel shows every turn whose version is this or lower as it is stored. */
  drawnVersion: number;
}

/** Where in Discord a game is to be played. */
export type ChannelAddress = Omit<Channel, 'gameId' | 'drawnVersion'>;

export class ChannelRows extends Table<Channel> {
  /** Newest games first. */
  list(): Channel[] {
    return this.where('true ORDER BY game_id DESC');
  }

  ofGame(gameId: number): Channel | undefined {
    return this.first('game_id = ?', gameId);
  }

  get(channelId: string): Channel | undefined {
    return this.first('channel_id = ?', channelId);
  }

  /** The turns that the game has played before are not told in the channel. */
  link(gameId: number, address: ChannelAddress): void {
    this.sql.run('DELETE FROM channels WHERE game_id = ? OR channel_id = ?', gameId, address.channelId);
    this.insert({ ...address, gameId, drawnVersion: this.sql.value('SELECT version FROM turn_clock') });
  }

  /**
   * Gives a game's channel to its rematch. The posts go with it, so that the old game's last turn can still be told to
   * its end, and its panel marked. Call it in a transaction.
   */
  handOver(fromGameId: number, toGameId: number): void {
    this.sql.connection.pragma('defer_foreign_keys = ON');
    this.sql.run("DELETE FROM posts WHERE game_id = ? AND kind = 'panel' AND message_id IS NULL", fromGameId);
    this.sql.run("UPDATE posts SET kind = 'old-panel' WHERE game_id = ? AND kind = 'panel'", fromGameId);
    for (const table of ['channels', 'posts']) {
      this.sql.run(`UPDATE ${table} SET game_id = ? WHERE game_id = ?`, toGameId, fromGameId);
    }
  }

  setDrawn(gameId: number, version: number): void {
    this.sql.run('UPDATE channels SET drawn_version = ? WHERE game_id = ?', version, gameId);
  }

  unlink(channelId: string): void {
    this.sql.run('DELETE FROM channels WHERE channel_id = ?', channelId);
  }

  hear(channelId: string, messageId: string): void {
    this.sql.run(
      `UPDATE channels SET heard_id = @messageId
       WHERE channel_id = @channelId AND CAST(heard_id AS INTEGER) < CAST(@messageId AS INTEGER)`,
      { channelId, messageId },
    );
  }
}
