import type { Piece } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { lastBenchingId } from '../turns/benchings.ts';
import { NamedRows } from './named.ts';

const ofSide = (column: string): string => `coalesce((SELECT ${column} FROM sides WHERE id = side_id), '')`;

export class PieceRows extends NamedRows<Piece> {
  constructor(sql: Sql) {
    super(sql, 'pieces', {
      flags: ['benched', 'hasOwnName'],
      derived: {
        typeName: 'SELECT name FROM piece_types WHERE id = type_id',
        side: ofSide('name'),
        sideColour: ofSide('colour'),
        looks: ofSide('looks'),
        benched: `SELECT benched FROM benchings WHERE id = ${lastBenchingId('pieces.id')}`,
      },
      unread: ['nextId'],
    });
  }

  /** The piece of this game that a piece of an earlier game became, through one rematch or several. */
  successor(gameId: number, id: number): Piece | undefined {
    const nextId = this.sql.value<number>('SELECT next_id FROM pieces WHERE id = ?', id);
    return nextId ? (this.get(gameId, nextId) ?? this.successor(gameId, nextId)) : undefined;
  }

  setSuccessor(id: number, nextId: number): void {
    this.sql.run('UPDATE pieces SET next_id = ? WHERE id = ?', nextId, id);
  }

  /** This does not bench a piece or bring it back: `BenchingRows` does. */
  save(piece: Piece): void {
    this.update(piece.id, piece);
  }
}
