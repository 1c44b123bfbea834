import { playerHandle, spellingKey } from '../../game/text.ts';
import type { Player } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { findByName } from './names.ts';

const SELECT = `SELECT id, game_id AS gameId, name, colour, discord_id AS discordId, seat_token AS seatToken,
  side_id AS sideId FROM players WHERE game_id = ?`;

export class PlayerRows {
  constructor(private readonly sql: Sql) {}

  list(gameId: number): Player[] {
    return this.sql.all(`${SELECT} ORDER BY id`, gameId);
  }

  get(gameId: number, id: number | null): Player | undefined {
    return this.sql.get(`${SELECT} AND id = ?`, gameId, id);
  }

  byName(gameId: number, name: string): Player | undefined {
    return findByName(this.list(gameId), name, playerHandle);
  }

  byDiscordId(gameId: number, discordId: string): Player | undefined {
    return this.sql.get(`${SELECT} AND discord_id = ?`, gameId, discordId);
  }

  add(player: Omit<Player, 'id' | 'sideId'>): Player {
    const id = this.sql.insert(
      `INSERT INTO players (game_id, name, name_key, colour, discord_id, seat_token)
       VALUES (@gameId, @name, @key, @colour, @discordId, @seatToken)`,
      { ...player, key: spellingKey(playerHandle(player.name)) },
    );
    return { ...player, id, sideId: null };
  }

  setSide(id: number, sideId: number | null): void {
    this.sql.run('UPDATE players SET side_id = ? WHERE id = ?', sideId, id);
  }

  setSeatToken(id: number, token: string): void {
    this.sql.run('UPDATE players SET seat_token = ? WHERE id = ?', token, id);
  }

  delete(id: number): void {
    this.sql.run('DELETE FROM players WHERE id = ?', id);
  }
}
