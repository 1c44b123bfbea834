import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { halfPlayed } from '../support/half-played.ts';
import { PHOTO } from '../support/photos.ts';
import { preparePlaytest, runProgram, scratch, watched } from '../support/playtest.ts';
import { carriesMove, pieces } from '../support/posted-moves.ts';
import { Rig } from '../support/rig.ts';
import { runHere } from '../support/terminal.ts';
import { Visitor, webGame } from '../support/web.ts';

test('after a restart, only the unanswered piece is asked again, from the snapshot', async () => {
  const playtest = await halfPlayed();
  await playtest.whileOff();
  expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
  expect(pieces(playtest.model.calls)).toEqual(['scout', 'tower', 'tower']);
  expect(playtest.model.lastPrompt('tower')).toContain('As it was.');
});

test('a turn that is over ten minutes old is marked interrupted, and offers Retry', async () => {
  const playtest = await halfPlayed();
  playtest.app.store.sql.run('UPDATE moves SET asked_at = asked_at - 601000');
  await playtest.whileOff();
  await playtest.turnOver(1);
  expect(textOf(playtest.status(1))).toMatch(/Interrupted after 1 of 2.*No move from: tower/s);
  expect(playtest.model.calls).toHaveLength(2);
  await playtest.ben.press(playtest.status(1), 'Retry');
  await until(() => playtest.move(1, 'tower'));
});

// SIGINT takes the same path, and the demo's test stops the program with it.
test('SIGTERM stops it cleanly in mid-turn, with Discord hanging, and the turn goes on later', async () => {
  const rig = watched(await Rig.open());
  rig.discord.windowMs = 100;
  await rig.start();
  const { table, player } = await rig.newGame(2);
  rig.model.script = ({ piece, earlier }) => piece === 'ant 2' && earlier === 0 && { during: gate().opened };
  rig.discord.fault = (request) => carriesMove(request) && { lose: 'hang' };
  await new Visitor(rig.origin).listen(`/game/${/Code (\w+)/.exec(textOf(await until(() => table.panel)))?.[1]}/board`);
  player.post('', [PHOTO]);
  await until(() => table.move(1, 'ant 1'));
  expect([await rig.stop('SIGTERM'), rig.bot.stderr]).toEqual([0, '']);
  // SQLite removes its log only when it is closed in good order.
  expect(statSync(join(rig.folder, 'data', 'piecemind.db-wal'), { throwIfNoEntry: false })).toBeUndefined();
  rig.discord.fault = () => undefined;
  await rig.start();
  await until(() => table.move(1, 'ant 2'));
  expect(pieces(table.moves(1))).toEqual(['ant 1', 'ant 2']);
});

test('after SIGKILL the calls that were in flight are counted and the photo is not sent again; a clean stop deletes it', async () => {
  const { model, env } = await preparePlaytest({ DISCORD_TOKEN: '' });
  model.script = ({ earlier }) => earlier === 0 && { before: gate().opened };
  const host = runProgram([], env);
  const [, origin] = await host.says(/Web table: (\S+)/);
  const { visitor, seat } = await (await webGame(origin)).join('Kit');
  await visitor.sendPhoto(seat);
  await until(() => model.calls.length === 1);
  await host.stop('SIGKILL');
  const again = runProgram([], env);
  await until(() => model.calls[1]?.answeredAt);
  await again.stop();
  expect([model.uploads, model.files.size]).toEqual([1, 0]);
  // The scripted answer costs a fraction of a cent, and a likely one three cents.
  expect((await runHere(['budget'], env, scratch())).stdout).toMatch(/have spent \$0\.0[34] of/);
});
