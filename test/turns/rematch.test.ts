import { expect, test } from 'vitest';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { toldIn } from '../support/posted-moves.ts';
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

test("a rematch brings the old game's report, which its manager can have again", async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, discord, channel } = playtest;
  await playtest.play(1, 'The first game.');
  const { code } = playtest.game;
  const started = await ana.run('/game again');
  await until(() => started.message.attachments.length > 0);
  expect([started.isPrivate, String(started.file)]).toEqual([true, expect.stringContaining('The first game.')]);

  const codeOfReport = async (person, given = {}) =>
    JSON.parse(String((await person.run('/game report', { json: true, ...given })).file)).game.code;
  expect(await codeOfReport(ana)).toBe(code);
  await playtest.play(1);
  expect(await codeOfReport(ana)).toBe(playtest.game.code);
  expect(await ana.suggestions('/game report', 'code')).toEqual([code]);
  expect(await codeOfReport(ana, { code })).toBe(code);
  expect(await codeOfReport(discord.person('Mo', channel, { managesServer: true }), { code })).toBe(code);
  expect((await ben.run('/game report', { code })).text).toContain("Only the game's manager");
  await ana.run('/game again');
  expect(await ana.suggestions('/game report', 'code')).toHaveLength(2);
});

test('in mid-turn it asks first, and the old turn is told to its end above the new panel', async () => {
  const playtest = await playtestWithGame();
  const { ana, discord, model, channel, app, panel, game } = playtest;
  const scout = gate();
  model.script = ({ piece }) => ({ during: (piece === 'scout' ? scout : gate()).opened });
  ana.post('', [PHOTO]);
  await until(() => playtest.status(1));
  discord.fault = ({ path }) => path.includes(`${channel.id}/messages`) && { status: 403, code: 50013 };
  scout.open();
  await until(() => app.services.turns.show(game).moves[0].answer);
  const question = await ana.run('/game again');
  expect([question.text, playtest.game.id]).toEqual([expect.stringContaining('Turn 1 is still running'), game.id]);
  const started = await question.press('Play again');
  await until(() => started.message.attachments.length > 0);
  await playtest.whileOff(() => {
    discord.fault = () => undefined;
  });

  expect((await playtest.turnOver(1)).map(({ piece }) => piece)).toEqual(['scout']);
  await until(() => playtest.panel !== panel && labelsOf(panel).length === 0);
  expect(textOf(playtest.status(1))).toContain('⏹️');
  expect(playtest.fromBot.slice(-2)).toEqual([...playtest.sheets(1), playtest.panel]);
  expect(textOf(panel)).toMatch(/^This game has ended, and a new game has begun/);
});

test('a rematch or an ending that is asked for in a private thread is announced in the channel', async () => {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('scout');
  const ana = playtest.ana.in(thread);
  const announced = (words: string) => until(() => playtest.fromBot.some((each) => textOf(each).startsWith(words)));
  await playtest.play(1);
  await ana.run('/game again');
  await announced('Ana has started Crossing again');
  await (await ana.run('/game end')).press('End the game');
  await announced('Ana has ended Crossing');
  expect(thread.messages.filter((each) => textOf(each).startsWith('Ana has'))).toEqual([]);
});

test('a thread marks each new game, and its earlier buttons still instruct the piece, whatever its name', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, model } = playtest;
  const tower = await playtest.thread('tower');
  const marks = () => tower.messages.filter((each) => textOf(each).includes('A new game begins here'));
  for (const games of [1, 2]) {
    await playtest.play(1);
    await until(() => toldIn(tower).length === games);
    await ana.run('/game again');
    await until(() => marks().length === games && textOf(playtest.panel).includes(playtest.game.code));
  }
  expect(textOf(tower.messages.at(-1))).toContain(playtest.game.code);
  await ben.run('/piece edit', { piece: 'tower', name: 'keep' });
  const form = await ben.press(toldIn(tower)[0], 'Instruct');
  await form.submit({ [Object.keys(form.fields)[0]]: 'Charge.' });
  await playtest.play(1);
  expect(model.lastPrompt('keep')).toContain('Charge.');
});
