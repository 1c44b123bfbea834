import { spellingKey } from '../../game/text.ts';
import type { Piece } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { findByName } from './names.ts';

type Row = Omit<Piece, 'benched' | 'parked'> & { benched: number; parked: number };

const SELECT = `SELECT p.id, p.game_id AS gameId, type_id AS typeId, t.name AS typeName, owner_id AS ownerId, p.name,
  side, marker, instruction, instructed_at AS instructedAt, benched, parked,
  coalesce(s.colour, '') AS sideColour, coalesce(s.looks, '') AS looks
  FROM pieces p JOIN piece_types t ON t.id = type_id LEFT JOIN sides s ON s.game_id = p.game_id AND s.name = side
  WHERE p.game_id = ?`;

const toPiece = (row: Row): Piece => ({ ...row, benched: row.benched === 1, parked: row.parked === 1 });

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

  add(piece: Pick<Piece, 'gameId' | 'typeId' | 'ownerId' | 'name' | 'side' | 'marker'>): Piece {
    const id = this.sql.insert(
      `INSERT INTO pieces (game_id, type_id, owner_id, name, name_key, side, marker)
       VALUES (@gameId, @typeId, @ownerId, @name, @key, @side, @marker)`,
      { ...piece, key: spellingKey(piece.name) },
    );
    return this.get(piece.gameId, id) as Piece;
  }

  save(piece: Piece): void {
    this.sql.run(
      `UPDATE pieces SET owner_id = @ownerId, name = @name, name_key = @key, side = @side, marker = @marker,
       instruction = @instruction, instructed_at = @instructedAt, benched = @benched, parked = @parked WHERE id = @id`,
      { ...piece, key: spellingKey(piece.name), benched: Number(piece.benched), parked: Number(piece.parked) },
    );
  }

  setBenched(id: number, benched: boolean): void {
    this.sql.run('UPDATE pieces SET benched = ?, parked = 0 WHERE id = ?', Number(benched), id);
  }

  delete(id: number): void {
    this.sql.run('DELETE FROM pieces WHERE id = ?', id);
  }
}
