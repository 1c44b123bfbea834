import { expect, test } from 'vitest';
import { labelsOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { Visitor } from '../support/web.ts';

test('Play again: the same people, pieces and threads at turn 1, once, with the old record kept', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, discord, model, app } = playtest;
  await ana.run('/game settings', { previous_move: true });
  const tower = await playtest.thread('tower');
  await ben.run('/instruct', { text: 'Hold firm.' });
  await playtest.play(1);
  await ben.run('/piece bench', { piece: 'tower' });
  const [old, { panel }] = [playtest.game, playtest];
  await until(() => labelsOf(panel).includes('Play again'));
  expect((await ben.press(panel, 'Play again')).text).toContain("Only the game's manager");
  const [first, second] = [await ana.press(panel, 'Play again'), await ana.press(panel, 'Play again')];
  const started = await first.press('Play again');
  expect((await second.press('Play again')).text).toContain('has begun already');
  expect((await ana.run('/game again')).text).toContain('at its start already');
  expect(app.store.games.get(old.id + 2)).toBeUndefined();

  await until(() => playtest.panel !== panel);
  await playtest.play(1);
  expect(model.calls).toHaveLength(4);
  expect(model.lastPrompt('tower')).toContain('Hold firm.');
  expect(model.lastPrompt('tower')).not.toContain('previous_move');
  const advice = ben.in(tower).post('Charge.');
  await until(() => advice.reactions);
  expect(discord.threads()).toHaveLength(2);
  const record = /\/game\/\w+\/manage\/\w+/.exec(started.message.content)?.[0];
  expect(JSON.parse((await new Visitor(app.localUrl).get(`${record}/report.json`)).html)).toMatchObject({
    game: { code: old.code },
    turnCount: 1,
  });
});
