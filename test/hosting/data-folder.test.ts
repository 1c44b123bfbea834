import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/db/driver.ts';
import { backUp } from '../../src/db/folder/backup.ts';
import { inspectFolder } from '../../src/db/folder/inspect.ts';
import { openStore } from '../../src/db/store.ts';
import { BUILT, until } from '../support/basics.ts';
import { openEngine } from '../support/engine.ts';
import { scratch } from '../support/playtest.ts';

const modesIn = (folder: string) =>
  ['.', ...readdirSync(folder).filter((name) => name.startsWith('piecemind'))].map((name) =>
    (statSync(join(folder, name)).mode & 0o777).toString(8),
  );

test('a new data folder is private, and so is an old one that was not', () => {
  const folder = join(scratch(), 'data');
  const first = openStore(folder);
  expect(modesIn(folder)).toEqual(['700', '600', '600', '600', '600']);
  // A reader keeps the log on the disk, as a crash does.
  const reader = openDatabase(join(folder, 'piecemind.db'));
  reader.pragma('user_version');
  first.close();
  for (const name of ['.', ...readdirSync(folder)]) chmodSync(join(folder, name), 0o755);
  const second = openStore(folder);
  expect(modesIn(folder)).toEqual(['700', '600', '600', '600', '600']);
  for (const open of [reader, second]) open.close();
});

test("a folder with other things in it keeps its mode, and Piecemind's files in it are private", () => {
  const folder = scratch();
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'notes.txt'), '');
  const store = openStore(folder);
  expect(modesIn(folder)).toEqual(['755', '600', '600', '600', '600']);
  store.close();
});

/** File modes do not bind root, so root runs the program without the capabilities that exempt it. */
function runBoundByModes(command: string, folder: string) {
  const drop =
    process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search', '--inh-caps=-all'] : [];
  const [file, ...args] = [...drop, process.execPath, BUILT, command];
  const env = { PATH: process.env.PATH, PIECEMIND_DATA_DIR: folder, PORT: '0' };
  const { status, stdout, stderr } = spawnSync(file, args, { cwd: folder, env, encoding: 'utf8', timeout: 25_000 });
  return [status, stdout + stderr];
}

test.each([
  ['piecemind.db', 'doctor'],
  ['piecemind.db-wal', 'start'],
])('an unwritable %s is refused by name, by %s', (name, command) => {
  const folder = scratch();
  openStore(folder).close();
  writeFileSync(join(folder, name), '', { flag: 'a' });
  chmodSync(join(folder, name), 0o444);
  expect(runBoundByModes(command, folder)).toEqual([1, expect.stringContaining(`write to ${join(folder, name)}:`)]);
});

test.each<[string, (folder: string, file: string) => unknown]>([
  ["another program's database", (_, file) => openDatabase(file).exec('CREATE TABLE games (score)').close()],
  ['a newer database', (_, file) => openDatabase(file).exec('PRAGMA user_version = 999').close()],
  ['a folder in place of the database', (_, file) => mkdirSync(file)],
  ['a link that leads nowhere', (folder, file) => symlinkSync(join(folder, 'unplugged', 'games.db'), file)],
  ['a damaged lock', (folder) => writeFileSync(join(folder, 'piecemind.lock'), 'scribbles '.repeat(99))],
])('inspecting refuses %s in the words that opening does', (_, spoil) => {
  const folder = scratch();
  spoil(folder, join(folder, 'piecemind.db'));
  const [inspected, opened] = [inspectFolder, openStore].map((use) => {
    try {
      return void use(folder);
    } catch (error: any) {
      return error.message;
    }
  });
  expect([inspected, opened]).toEqual([opened, expect.stringContaining(folder)]);
});

test('inspecting an old database leaves it as it was', () => {
  const folder = scratch();
  const old = readFileSync(new URL('../fixtures/format-1/piecemind.db', import.meta.url));
  writeFileSync(join(folder, 'piecemind.db'), old);
  inspectFolder(folder);
  expect(readFileSync(join(folder, 'piecemind.db')).equals(old)).toBe(true);
});

test.each(['runs on', 'has stopped'])(
  'a game deleted during a backup is gone after it, if the host %s',
  async (host) => {
    const folder = scratch();
    const { newGame, services, store } = await openEngine({ PIECEMIND_DATA_DIR: folder });
    const { actor } = newGame({ instruction: 'A secret plan.' });
    const isOnDisk = () => spawnSync('grep', ['-rq', 'A secret plan', folder]).status === 0;
    const backup = openDatabase(join(folder, 'piecemind.db'), { readonly: true });
    backup.exec('BEGIN; SELECT * FROM games');
    // A checkpoint that waited for the backup would need this long, and so would outlast the test.
    store.sql.connection.pragma('busy_timeout = 70000');
    services.games.delete(actor());
    expect(isOnDisk()).toBe(true);
    if (host === 'has stopped') await services.calls.stop().then(store.close);
    backup.close();
    if (host === 'has stopped') backUp(folder, join(scratch(), 'copy.db'));
    await until(() => !isOnDisk());
  },
);
