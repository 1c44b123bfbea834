import type Database from 'better-sqlite3';
import { UserError } from '../game/errors.ts';
import { sqliteCode } from './driver.ts';

const CHECKPOINT_RETRY_MS = 500;
/** A small write may fit on a full disk, so one that works just after a refusal does not show that there is room. */
const STILL_FULL_MS = 2000;

/** A connection that prepares each statement once. */
export class Sql {
  readonly #statements = new Map<string, Database.Statement>();
  #full = false;
  #refusedAt = Number.NEGATIVE_INFINITY;
  #checkpointRetry: NodeJS.Timeout | undefined;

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

  /** The first value of each row. */
  column<Value>(sql: string, ...values: unknown[]): Value[] {
    return this.all<object>(sql, ...values).map((row) => Object.values(row)[0]);
  }

  /** The first value of the first row. Undefined if that is null, or there is no row. */
  value<Value>(sql: string, ...values: unknown[]): Value | undefined {
    return this.column<Value>(sql, ...values)[0] ?? undefined;
  }

  run(sql: string, ...values: unknown[]): Database.RunResult {
    return this.#write(() => this.#prepare(sql).run(...values));
  }

  /** Whether the database can be read, and neither the last write nor any recent one found the disk full. */
  isWorking(): boolean {
    try {
      this.get('SELECT id FROM games LIMIT 1');
      return !this.#full && performance.now() - this.#refusedAt > STILL_FULL_MS;
    } catch {
      return false;
    }
  }

  #write<T>(work: () => T): T {
    try {
      const result = work();
      this.#full = false;
      return result;
    } catch (error) {
      if (!/^SQLITE_(FULL|IOERR_(WRITE|SHMSIZE|FSYNC))$/.test(sqliteCode(error))) throw error;
      this.#full = true;
      this.#refusedAt = performance.now();
      throw new UserError(
        "The host's disk is full, so that could not be saved. Free some space and try again; nothing stored earlier is lost.",
        'unavailable',
      );
    }
  }

  /**
   * Empties the write-ahead log, which holds the old contents of deleted rows. A running backup blocks this.
   * Waiting for it would hold up every game, so this is retried on a timer until it works or the connection closes.
   */
  emptyLog(): void {
    const { connection } = this;
    clearTimeout(this.#checkpointRetry);
    if (!connection.open) return;
    const busyTimeout = connection.pragma('busy_timeout', { simple: true });
    connection.pragma('busy_timeout = 0');
    try {
      if (connection.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0) return;
    } catch (error) {
      // An error from SQLite, such as a full disk, may also be gone by the next try.
      if (!sqliteCode(error)) throw error;
    } finally {
      connection.pragma(`busy_timeout = ${busyTimeout}`);
    }
    this.#checkpointRetry = setTimeout(() => this.emptyLog(), CHECKPOINT_RETRY_MS).unref();
  }

  transaction<T>(work: () => T): T {
    return this.#write(this.connection.transaction(work));
  }

  /** A transaction that does not wait for the disk. It survives a crash, and the next one makes it survive a power cut. */
  quickTransaction<T>(work: () => T): T {
    const { connection } = this;
    if (!connection.inTransaction) connection.pragma('synchronous = NORMAL');
    try {
      return this.transaction(work);
    } finally {
      if (!connection.inTransaction) connection.pragma('synchronous = FULL');
    }
  }
}
