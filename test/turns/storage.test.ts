import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { halfPlayed } from '../support/half-played.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, RULES, runProgram, scratch } from '../support/playtest.ts';
import { pieces } from '../support/posted-moves.ts';
import { runHere } from '../support/terminal.ts';
import { Visitor } from '../support/web.ts';

test('a full disk gives a clear error, loses no answer that was paid for, and leaves the database sound', async () => {
  const playtest = await playtestWithGame();
  playtest.expectsErrors = true;
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened, thinking: 'Many pages of thought. '.repeat(3000) });
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.model.inFlight === 2 && playtest.status(1));
  const { connection } = playtest.app.store.sql;
  connection.pragma(`max_page_count = ${connection.pragma('page_count', { simple: true })}`);
  slow.open();
  await until(() => playtest.logged.join().includes('disk is full'));
  const rules_file = { name: 'r.txt', bytes: Buffer.from(RULES.repeat(1000)) };
  expect((await playtest.ana.run('/game edit', { rules_file })).text).toMatch(/disk is full.*Free some space/);
  expect((await new Visitor(playtest.app.localUrl).get('/healthz')).status).toBe(503);
  connection.pragma('max_page_count = 1000000');
  expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
  expect([playtest.model.calls.length, connection.pragma('integrity_check', { simple: true })]).toEqual([2, 'ok']);
});

test('a second process on the same data folder, or the same port, is refused in one sentence', async () => {
  const playtest = await playtestWithGame();
  const [sameFolder, samePort] = [runProgram([], playtest.env), runProgram([], { PORT: playtest.env.PORT })];
  expect([await sameFolder.exited, sameFolder.stderr]).toEqual([
    1,
    expect.stringMatching(/^Another Piecemind is already using .*\.\n$/),
  ]);
  expect([await samePort.exited, samePort.stderr]).toEqual([
    1,
    expect.stringMatching(/^Port \d+ is in use.*PORT.*\.\n$/),
  ]);
  expect(await playtest.play(1)).toHaveLength(2);
});

test('a backup taken in mid-turn is private, is never written over, and restores to a game that plays on', async () => {
  const playtest = await halfPlayed();
  const file = join(scratch(), 'friday.db');
  expect(await runProgram(['backup', file], playtest.env).exited).toBe(0);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const again = await runHere(['backup', file], playtest.env, scratch());
  expect([again.code, again.stderr]).toEqual([1, expect.stringContaining('is there already')]);
  await playtest.whileOff(() => {
    playtest.env.PIECEMIND_DATA_DIR = scratch();
    copyFileSync(file, join(playtest.env.PIECEMIND_DATA_DIR, 'piecemind.db'));
  });
  expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
  await playtest.play(2);
  expect(playtest.model.lastPrompt('tower')).toContain('Changed since.');
});
