import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratch } from '../../test/support/playtest.ts';
import { openStore } from './store.ts';

const MIGRATION_COUNT = readdirSync(new URL('migrations', import.meta.url)).length;

test('a new database is migrated, in WAL mode, with foreign keys', () => {
  const store = openStore(join(scratch(), 'not', 'yet'));
  const pragma = (name) => store.sql.connection.pragma(name, { simple: true });
  expect([pragma('journal_mode'), pragma('foreign_keys'), pragma('user_version')]).toEqual(['wal', 1, MIGRATION_COUNT]);
  expect(() => store.games.addRules(99, 'of no game')).toThrow(/FOREIGN KEY/);
  store.close();
});

test('a database from a newer release is refused, untouched', () => {
  const folder = scratch();
  const store = openStore(folder);
  store.sql.connection.pragma('user_version = 999');
  store.sql.connection.pragma('journal_mode = DELETE');
  store.close();
  const before = readFileSync(join(folder, 'piecemind.db'));
  expect(() => openStore(folder)).toThrow(/written by a newer Piecemind.*upgrade/);
  expect(readFileSync(join(folder, 'piecemind.db')).equals(before)).toBe(true);
});

test('a file that is no database, and a folder that cannot be made, are explained', () => {
  const folder = scratch();
  writeFileSync(join(folder, 'piecemind.db'), 'not a database, but long enough to be taken for a header. '.repeat(9));
  expect(() => openStore(folder)).toThrow(/damaged.*restore a backup/);
  expect(() => openStore(join(folder, 'piecemind.db', 'inside'))).toThrow(/cannot write.*PIECEMIND_DATA_DIR/);
});

test('a small write that fits on a full disk does not make the store look sound', () => {
  const store = openStore(scratch());
  const { connection } = store.sql;
  connection.pragma(`max_page_count = ${connection.pragma('page_count', { simple: true })}`);
  const upload = { provider: 'a', fileId: 'x'.repeat(100_000), gameId: 1, turnId: 1, expiresAt: 0 };
  expect(() => store.uploads.insert(upload)).toThrow(/disk is full/);
  store.calls.setBudgetToday(1);
  expect(store.isWorking()).toBe(false);
  const later = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000);
  expect(store.isWorking()).toBe(true);
  later.mockRestore();
  store.close();
});
