import type { Sql } from '../sql.ts';

/** A side exists through its pieces, which carry its name. These rows hold what else is said of it. */
export class SideRows {
  constructor(private readonly sql: Sql) {}

  save(gameId: number, name: string, colour: string, looks: string): void {
    this.sql.run('INSERT OR REPLACE INTO sides VALUES (?, ?, ?, ?)', gameId, name, colour, looks);
  }

  /** Its team, and the order of turns, go by its name too. With an empty name, the side is removed. */
  rename(gameId: number, from: string, to: string): void {
    this.sql.run('DELETE FROM sides WHERE game_id = ? AND name = ?', gameId, from);
    for (const table of ['players', 'held_photos', ...(to ? ['turns'] : [])])
      this.sql.run(`UPDATE ${table} SET side = ? WHERE game_id = ? AND side = ?`, to, gameId, from);
  }
}
