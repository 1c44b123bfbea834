import type { SetupPiece, Side } from '../../game/types.ts';
import type { Sql } from '../sql.ts';

export class SideRows {
  constructor(private readonly sql: Sql) {}

  /** In the order of turns. */
  list(gameId: number): Side[] {
    const sides = this.sql.all<Omit<Side, 'setup'>>(
      'SELECT id, game_id AS gameId, name, colour, looks FROM sides WHERE game_id = ? AND NOT removed ORDER BY position',
      gameId,
    );
    return sides.map((side) => ({ ...side, setup: this.#setupOf(side.id) }));
  }

  #setupOf(sideId: number): SetupPiece[] {
    return this.sql.all(
      `SELECT s.id, type_id AS typeId, t.name AS typeName, s.name, marker
       FROM setup_pieces s JOIN piece_types t ON t.id = type_id WHERE side_id = ? ORDER BY s.id`,
      sideId,
    );
  }

  /** The sides' ids in the order of turns, with those of removed sides in the places that they had. */
  order(gameId: number): number[] {
    return this.sql
      .all<{ id: number }>('SELECT id FROM sides WHERE game_id = ? ORDER BY position', gameId)
      .map(({ id }) => id);
  }

  setOrder(ids: number[]): void {
    for (const [position, id] of ids.entries())
      this.sql.run('UPDATE sides SET position = ? WHERE id = ?', position, id);
  }

  /** The new side plays last, and has no pieces yet. */
  add(side: Omit<Side, 'id' | 'setup'>): Side {
    const id = this.sql.insert(
      `INSERT INTO sides (game_id, position, name, colour, looks)
       SELECT @gameId, coalesce(max(position), 0) + 1, @name, @colour, @looks FROM sides WHERE game_id = @gameId`,
      side,
    );
    return { ...side, id, setup: [] };
  }

  save({ id, name, colour, looks }: Side): void {
    this.sql.run('UPDATE sides SET name = ?, colour = ?, looks = ? WHERE id = ?', name, colour, looks, id);
  }

  /** Only the turns that the side has played still refer to it afterwards. */
  remove({ id, gameId }: Side): void {
    this.sql.run('UPDATE sides SET removed = 1 WHERE id = ?', id);
    for (const table of ['pieces', 'players', 'held_photos'])
      this.sql.run(`UPDATE ${table} SET side_id = NULL WHERE game_id = ? AND side_id = ?`, gameId, id);
  }

  /** Returns the new entry's id. */
  addToSetup(sideId: number, { typeId, name, marker }: Pick<SetupPiece, 'typeId' | 'name' | 'marker'>): number {
    const sql = 'INSERT INTO setup_pieces (side_id, type_id, name, marker) VALUES (?, ?, ?, ?)';
    return this.sql.insert(sql, sideId, typeId, name, marker);
  }

  saveInSetup({ id, name, marker }: Pick<SetupPiece, 'id' | 'name' | 'marker'>): void {
    this.sql.run('UPDATE setup_pieces SET name = ?, marker = ? WHERE id = ?', name, marker, id);
  }

  removeFromSetup(id: number): void {
    this.sql.run('DELETE FROM setup_pieces WHERE id = ?', id);
  }
}
