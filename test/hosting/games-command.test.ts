import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, runProgram } from '../support/playtest.ts';
import { Visitor, webGame } from '../support/web.ts';

async function games(env, ...flags: string[]) {
  const program = runProgram(['games', ...flags], env);
  return { code: await program.exited, printed: program.stdout + program.stderr };
}

test('a renewed manage link shuts the old one out of open pages, and of the rematch', async () => {
  const { app, env } = await emptyPlaytest({ DISCORD_TOKEN: '' });
  const { manager, manage, code } = await webGame(app.localUrl);
  const { access, games: service } = app.services;
  const actor = { game: access.byCode(code), player: undefined, manager: true, name: 'Kit' };
  service.end(actor);
  const next = service.again(actor);
  const page = await manager.listen(manage);
  const { printed } = await games(env, '--renew', code.toLowerCase());
  await until(() => page.text.includes('event: refused'));
  const fresh = printed
    .split(app.localUrl)
    .slice(1)
    .map((rest) => rest.split('\n')[0]);
  expect(fresh[1]).toContain(next.code);
  const paths = [manage, manage.replace(code, next.code), ...fresh];
  const statuses = paths.map(async (path) => (await new Visitor(app.localUrl).get(path)).status);
  expect(await Promise.all(statuses)).toEqual([403, 403, 200, 200]);
});

test('deleting a game in mid-turn stops its calls, tells its pages, and removes its photo and threads', async () => {
  const playtest = await playtestWithGame();
  const { model, env, game, app, discord } = playtest;
  const other = await webGame(app.localUrl);
  await playtest.thread('tower');
  const slow = gate();
  model.script = () => ({ during: slow.opened });
  playtest.ana.post('', [PHOTO]);
  await until(() => model.calls.length === 2 && model.files.size === 1);
  const page = await new Visitor(app.localUrl).listen(`/game/${game.code}/manage/${game.manageToken}`);
  const { printed } = await games(env);
  expect(printed).toMatch(`Crossing (Discord, 2 players, 1 turn, a turn is running)`);
  expect(printed).not.toContain(game.manageToken);
  expect(await games(env, '--delete', game.code)).toEqual({ code: 1, printed: expect.stringContaining('add --yes') });
  expect(playtest.game).toBeDefined();
  expect((await games(env, '--delete', game.code, '--yes')).code).toBe(0);
  await until(() => page.text.includes('has been deleted') && model.files.size === 0);
  await until(() => discord.threads().every(({ thread_metadata }) => thread_metadata.archived));
  slow.open();
  expect((await other.manager.get(other.manage)).status).toBe(200);
});

test('with no host running, the command does the work itself', async () => {
  const playtest = await emptyPlaytest({ DISCORD_TOKEN: '' });
  const { localUrl } = playtest.app;
  const [kept, deleted] = [await webGame(localUrl), await webGame(localUrl)];
  await playtest.stop();
  const { printed } = await games(playtest.env, '--renew', kept.code);
  await games(playtest.env, '--yes', '--delete', deleted.code);
  expect(await games(playtest.env, '--renew', deleted.code)).toEqual({
    code: 1,
    printed: expect.stringContaining('No game has the code'),
  });
  await playtest.start();
  expect((await new Visitor(localUrl).get(printed.split(localUrl)[1].trim())).status).toBe(200);
});
