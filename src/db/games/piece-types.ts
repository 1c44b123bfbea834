import { spellingKey } from '../../game/text.ts';
import type { PieceType } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { findByName } from './names.ts';

const SELECT = 'SELECT id, game_id AS gameId, name, description, model FROM piece_types WHERE game_id = ?';

export class PieceTypeRows {
  constructor(private readonly sql: Sql) {}

  list(gameId: number): PieceType[] {
    return this.sql.all(`${SELECT} ORDER BY id`, gameId);
  }

  get(gameId: number, id: number): PieceType | undefined {
    return this.sql.get(`${SELECT} AND id = ?`, gameId, id);
  }

  byName(gameId: number, name: string): PieceType | undefined {
    return findByName(this.list(gameId), name);
  }

  add(type: Omit<PieceType, 'id'>): PieceType {
    const id = this.sql.insert(
      `INSERT INTO piece_types (game_id, name, name_key, description, model)
       VALUES (@gameId, @name, @key, @description, @model)`,
      { ...type, key: spellingKey(type.name) },
    );
    return { ...type, id };
  }

  save(type: PieceType): void {
    this.sql.run(
      'UPDATE piece_types SET name = @name, name_key = @key, description = @description, model = @model WHERE id = @id',
      { ...type, key: spellingKey(type.name) },
    );
  }

  delete(id: number): void {
    this.sql.run('DELETE FROM piece_types WHERE id = ?', id);
  }
}
