import Database from 'better-sqlite3';
import { UserError } from '../game/errors.ts';

export function sqliteCode(error: unknown): string {
  return error instanceof Database.SqliteError ? error.code : '';
}

function guard<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!/^SQLITE_(FULL|IOERR_(WRITE|SHMSIZE|FSYNC))$/.test(sqliteCode(error))) throw error;
    throw new UserError(
      "The host's disk is full, so that could not be saved. Free some space and try again; nothing stored earlier is lost.",
      'unavailable',
    );
  }
}

/** A connection that prepares each statement once. */
export class Sql {
  readonly #statements = new Map<string, Database.Statement>();

  constructor(readonly connection: Database.Database) {}

  #prepare(sql: string): Database.Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.connection.prepare(sql);
      this.#statements.set(sql, statement);
    }
    return statement;
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.#prepare(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#prepare(sql).all(...values) as Row[];
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: unknown[]): number {
    return guard(() => this.#prepare(sql).run(...values).changes);
  }

  /** Returns the new row's id. */
  insert(sql: string, ...values: unknown[]): number {
    return guard(() => Number(this.#prepare(sql).run(...values).lastInsertRowid));
  }

  transaction<T>(work: () => T): T {
    return guard(this.connection.transaction(work));
  }
}
