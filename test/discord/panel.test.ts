import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';

test('a game at its limits is still drawn, with its lists in pages', async () => {
  const playtest = await playtestWithGame();
  const { ana, discord } = playtest;
  const long = (index) => `${index} ${'駒_'.repeat(36)}`;
  for (let index = 2; index < 100; index++)
    await ana.run('/piecetype add', { name: long(index), description: '*'.repeat(4000) });
  expect((await ana.run('/piecetype add', { name: 'more', description: 'x' })).text).toContain(
    'at most 100 piece types',
  );
  for (let index = 2; index < 50; index++)
    await discord.person(`${index}${'あ'.repeat(30)}`, playtest.channel).run('/join');
  expect((await playtest.cy.run('/join')).text).toContain('the limit is 50 players');

  const types = await ana.press(playtest.panel, 'New piece');
  for (let page = 0; page < 9 && types.buttons.includes('Next ▶'); page++) await types.press('Next ▶');
  const added = await (await types.choose(long(99))).submit({ 'How many': '98' });
  expect(added.text).toContain('are in play');
  const mine = await ana.press(playtest.panel, 'My pieces');
  const seen = new Set<string>();
  do for (const { label } of mine.message.components[0].components[0].options) seen.add(label);
  while (mine.buttons.includes('Next ▶') && (await mine.press('Next ▶')));
  expect(seen.size).toBe(99);
  expect((await ana.run('/piecetype list')).text).toMatch(/Page 1 of/);
  expect(await ana.suggestions('/piece edit', 'piece')).toHaveLength(25);
  await until(() => textOf(playtest.panel).includes('50 players · 100 pieces'));
});

test('a deleted panel comes back, and a removed bot or a deleted channel loses no game', async () => {
  const playtest = await playtestWithGame();
  const { discord, ana } = playtest;
  const { code } = playtest.game;
  discord.deleteMessage(playtest.panel);
  await until(() => playtest.panel);
  discord.removeBot();
  await playtest.whileOff();
  discord.inviteBot();
  expect(await playtest.play(1)).toHaveLength(2);
  discord.deleteChannel(playtest.channel);
  expect((await ana.in(discord.addChannel('new')).run('/clone', { code })).text).toContain('Crossing is ready');
  const { games, access } = playtest.app.services;
  expect(games.overview(access.byCode(code))).toMatchObject({ players: { length: 2 }, turn: { number: 1 } });
});
