import { findByName, playerHandle, spellingKey } from '../../game/text.ts';
import type { Player } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { type Shape, Table } from '../table.ts';

/** Things that each have a name of their own within a game: its piece types, pieces and players. */
export class NamedRows<Row extends { id: number; gameId: number; name: string }> extends Table<Row> {
  constructor(
    sql: Sql,
    table: string,
    shape: Shape<Row> = {},
    /** The part of a name that must be unique. */
    private readonly shorten = (name: string): string => name,
  ) {
    super(sql, table, { ...shape, unread: ['nameKey', ...(shape.unread ?? [])] });
  }

  list(gameId: number): Row[] {
    return this.where('game_id = ? ORDER BY id', gameId);
  }

  get(gameId: number, id: number | null): Row | undefined {
    return this.first('game_id = ? AND id = ?', gameId, id);
  }

  byName(gameId: number, name: string): Row | undefined {
    return findByName(this.list(gameId), name, this.shorten);
  }

  #withKey<Fields extends { name?: string }>(fields: Fields): Fields {
    return { ...fields, nameKey: fields.name && spellingKey(this.shorten(fields.name)) };
  }

  add(row: Pick<Row, 'gameId' | 'name'> & Partial<Row>): Row {
    return this.get(row.gameId, this.insert(this.#withKey(row))) as Row;
  }

  override update(id: number, changes: Partial<Row>): void {
    super.update(id, this.#withKey(changes));
  }
}

export class PlayerRows extends NamedRows<Player> {
  constructor(sql: Sql) {
    super(sql, 'players', {}, playerHandle);
  }

  byDiscordId(gameId: number, discordId: string): Player | undefined {
    return this.first('game_id = ? AND discord_id = ?', gameId, discordId);
  }
}
