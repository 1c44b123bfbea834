import type { SetupPiece, Side } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

export function setupPieceRows(sql: Sql): Table<SetupPiece> {
  const derived = { typeName: 'SELECT name FROM piece_types WHERE id = type_id' };
  return new Table(sql, 'setup_pieces', { derived, unread: ['sideId'] });
}

export class SideRows extends Table<Omit<Side, 'setup'>> {
  constructor(
    sql: Sql,
    private readonly setupPieces: Table<SetupPiece>,
  ) {
    super(sql, 'sides', { unread: ['position', 'removed'] });
  }

  /** In the order of turns. */
  list(gameId: number): Side[] {
    const sides = this.where('game_id = ? AND NOT removed ORDER BY position', gameId);
    return sides.map((side) => ({ ...side, setup: this.setupPieces.where('side_id = ? ORDER BY id', side.id) }));
  }

  /** The sides' ids in the order of turns, with those of removed sides in the places that they had. */
  order(gameId: number): number[] {
    return this.sql.column('SELECT id FROM sides WHERE game_id = ? ORDER BY position', gameId);
  }

  setOrder(ids: number[]): void {
    for (const [position, id] of ids.entries())
      this.sql.run('UPDATE sides SET position = ? WHERE id = ?', position, id);
  }

  /** The new side plays last, and has no pieces yet. */
  add(side: Omit<Side, 'id' | 'setup'>): Side {
    const last = this.sql.value<number>('SELECT max(position) FROM sides WHERE game_id = ?', side.gameId) ?? 0;
    return { ...side, id: this.insert({ ...side, position: last + 1 }), setup: [] };
  }

  /** Only the turns that the side has played still refer to it afterwards. */
  remove({ id, gameId }: Side): void {
    this.sql.run('UPDATE sides SET removed = 1 WHERE id = ?', id);
    for (const table of ['pieces', 'players', 'held_photos'])
      this.sql.run(`UPDATE ${table} SET side_id = NULL WHERE game_id = ? AND side_id = ?`, gameId, id);
  }
}
