import { spellingKey } from '../../game/text.ts';
import type { Piece } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { lastBenchingId } from '../turns/benchings.ts';
import { findByName } from './names.ts';

type Row = Omit<Piece, 'benched' | 'hasOwnName'> & { benched: number; hasOwnName: number };

export type NewPiece = Pick<
  Piece,
  'gameId' | 'typeId' | 'ownerId' | 'sideId' | 'setupId' | 'name' | 'hasOwnName' | 'marker'
>;

const SELECT = `SELECT p.id, p.game_id AS gameId, type_id AS typeId, t.name AS typeName, owner_id AS ownerId, p.name,
  has_own_name AS hasOwnName, marker, instruction, instructed_at AS instructedAt, side_id AS sideId, setup_id AS setupId,
  coalesce(s.name, '') AS side, coalesce(s.colour, '') AS sideColour, coalesce(s.looks, '') AS looks,
  (SELECT benched FROM benchings WHERE id = ${lastBenchingId('p.id')}) AS benched
  FROM pieces p JOIN piece_types t ON t.id = type_id LEFT JOIN sides s ON s.id = side_id
  WHERE p.game_id = ?`;

const toPiece = (row: Row): Piece => ({ ...row, benched: row.benched === 1, hasOwnName: row.hasOwnName === 1 });

export class PieceRows {
  constructor(private readonly sql: Sql) {}

  list(gameId: number): Piece[] {
    return this.sql.all<Row>(`${SELECT} ORDER BY p.id`, gameId).map(toPiece);
  }

  get(gameId: number, id: number | null): Piece | undefined {
    return this.sql.all<Row>(`${SELECT} AND p.id = ?`, gameId, id).map(toPiece)[0];
  }

  /** The piece of this game that a piece of an earlier game became, through one rematch or several. */
  successor(gameId: number, id: number): Piece | undefined {
    const nextId = this.sql.get<{ id: number | null }>('SELECT next_id AS id FROM pieces WHERE id = ?', id)?.id;
    return nextId ? (this.get(gameId, nextId) ?? this.successor(gameId, nextId)) : undefined;
  }

  setSuccessor(id: number, nextId: number): void {
    this.sql.run('UPDATE pieces SET next_id = ? WHERE id = ?', nextId, id);
  }

  byName(gameId: number, name: string): Piece | undefined {
    return findByName(this.list(gameId), name);
  }

  add(piece: NewPiece): Piece {
    const id = this.sql.insert(
      `INSERT INTO pieces (game_id, type_id, owner_id, side_id, setup_id, name, name_key, has_own_name, marker)
       VALUES (@gameId, @typeId, @ownerId, @sideId, @setupId, @name, @key, @hasOwnName, @marker)`,
      { ...piece, key: spellingKey(piece.name), hasOwnName: Number(piece.hasOwnName) },
    );
    return this.get(piece.gameId, id) as Piece;
  }

  /** This does not bench a piece or bring it back: `BenchingRows` does. */
  save(piece: Piece): void {
    this.sql.run(
      `UPDATE pieces SET owner_id = @ownerId, setup_id = @setupId, name = @name, name_key = @key,
       has_own_name = @hasOwnName, marker = @marker, instruction = @instruction, instructed_at = @instructedAt
       WHERE id = @id`,
      { ...piece, key: spellingKey(piece.name), hasOwnName: Number(piece.hasOwnName) },
    );
  }

  delete(id: number): void {
    this.sql.run('DELETE FROM pieces WHERE id = ?', id);
  }
}
