import type { Sql } from './sql.ts';

/** How a table's rows differ from the objects that stand for them. */
export interface Shape<Row> {
  /** Booleans, which SQLite holds as 0 or 1. */
  flags?: (keyof Row)[];
  json?: (keyof Row)[];
  /** Fields that are no column, each with the SQL that works it out. */
  derived?: { [Field in keyof Row]?: string };
  /** Columns that can be written, but are left out of the objects. */
  unread?: string[];
}

const columnOf = (field: string): string => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const fieldOf = (column: string): string => column.replace(/_(.)/g, (_all, letter: string) => letter.toUpperCase());

/** Reads and writes one table's rows as objects. The column `game_id` is the field `gameId`. */
export class Table<Row> {
  readonly #fields: string[];
  readonly #select: string;

  constructor(
    protected readonly sql: Sql,
    private readonly name: string,
    private readonly shape: Shape<NoInfer<Row>> = {},
  ) {
    this.#fields = sql.column<string>('SELECT name FROM pragma_table_info(?)', name).map(fieldOf);
    const stored = this.#fields.filter((field) => !shape.unread?.includes(field));
    const sources = [...stored.map((field) => [field, columnOf(field)]), ...Object.entries(shape.derived ?? {})];
    this.#select = `SELECT ${sources.map(([field, source]) => `(${source}) AS ${field}`).join(', ')} FROM ${name}`;
  }

  where(clause: string, ...values: unknown[]): Row[] {
    const rows = this.sql.all<Record<keyof Row, unknown>>(`${this.#select} WHERE ${clause}`, ...values);
    for (const row of rows) {
      for (const field of this.shape.flags ?? []) row[field] = row[field] === 1;
      for (const field of this.shape.json ?? []) row[field] = JSON.parse(String(row[field]));
    }
    return rows as Row[];
  }

  first(clause: string, ...values: unknown[]): Row | undefined {
    return this.where(`${clause} LIMIT 1`, ...values)[0];
  }

  /** Only the fields that are columns are written, so an object may carry others. A row's id is never given or changed. */
  #cells(row: object): { columns: string[]; values: unknown[] } {
    const cells = Object.entries(row).filter(
      ([field, value]) => field !== 'id' && value !== undefined && this.#fields.includes(field),
    );
    const encode = ([field, value]: [string, unknown]): unknown => {
      if (typeof value === 'boolean') return Number(value);
      return value !== null && this.shape.json?.includes(field as keyof Row) ? JSON.stringify(value) : value;
    };
    return { columns: cells.map(([field]) => columnOf(field)), values: cells.map(encode) };
  }

  /** Returns the new row's id. */
  insert(row: object, verb: 'INSERT' | 'REPLACE' = 'INSERT'): number {
    const { columns, values } = this.#cells(row);
    const sql = `${verb} INTO ${this.name} (${columns}) VALUES (${columns.map(() => '?')})`;
    return Number(this.sql.run(sql, ...values).lastInsertRowid);
  }

  update(id: number, changes: Partial<Row>): void {
    const { columns, values } = this.#cells(changes);
    this.sql.run(`UPDATE ${this.name} SET ${columns.map((column) => `${column} = ?`)} WHERE id = ?`, ...values, id);
  }

  delete(id: number): void {
    this.sql.run(`DELETE FROM ${this.name} WHERE id = ?`, id);
  }
}
