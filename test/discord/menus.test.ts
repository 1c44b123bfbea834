import { expect, test } from 'vitest';
import { Answer } from '../stand-ins/discord/person.ts';
import { until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';

test("the sheet's menu opens the same piece twice, with no edit that counts against the channel", async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  const [message] = playtest.sheets(1);
  const sheet = new Answer(playtest.ben, { message });
  const before = JSON.stringify(message);
  for (const opened of [await sheet.choose('1 · scout'), await sheet.choose('1 · scout')]) {
    expect([opened.isPrivate, opened.text]).toEqual([true, expect.stringContaining('scout steps forward')]);
  }
  expect(JSON.stringify(message)).toBe(before);
  expect(playtest.discord.requests.filter(({ path }) => path.endsWith(`/messages/${message.id}`))).toEqual([]);
});

test('a choice that is refused, or that opens a form which is then closed, can be made again', async () => {
  const { ana, ben, discord } = await playtestWithGame();
  const mine = await ben.run('/instruct');
  await ben.run('/piece give', { piece: 'tower', player: 'Ana' });
  expect((await mine.choose('tower')).text).toContain('not your piece');
  expect((await mine.choose('tower')).text).toContain('not your piece');

  // With more types than a form's menu holds, the type is chosen first.
  for (let count = 0; count < 24; count++)
    await ana.run('/piecetype add', { name: `kind ${count}`, description: 'Plain.' });
  const types = await ana.press((await ana.run('/game show')).message, 'New piece');
  expect((await types.choose('scout')).form).toBeDefined();
  await until(() => !discord.chosen.has(types.message));
  expect((await types.choose('scout')).form).toBeDefined();
});
