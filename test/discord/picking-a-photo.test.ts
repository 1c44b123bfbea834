import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, preparePlaytest } from '../support/playtest.ts';

const PLAY = 'Play this photo';

test("a message's menu plays its photo, and asks before it plays one again", async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, cy, model } = playtest;
  const photo = cy.post('// our board', [PHOTO]);
  expect((await cy.runOn(photo, PLAY)).text).toContain('not joined');
  expect((await ben.runOn(ana.post('Only words.'), PLAY)).text).toContain('has no photo');
  expect((await ben.runOn(photo, PLAY)).text).toContain('The pieces are thinking');
  await playtest.turnOver(1);
  expect(model.lastPrompt('scout')).not.toContain('our board');

  const question = await ben.runOn(photo, PLAY);
  expect([question.text, model.calls.length]).toEqual([expect.stringContaining('was played as turn 1'), 2]);
  await question.press(PLAY);
  expect(await playtest.turnOver(2)).toHaveLength(2);
  expect((await ben.runOn(playtest.status(2), PLAY)).text).toContain('one of mine');
});

test('a picked photo may replace the running turn, or replay one that was undone', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, model } = playtest;
  const better = ben.post('// better', [PHOTO]);
  model.script = () => ({ during: gate().opened });
  const first = ana.post('first', [PHOTO]);
  await until(() => playtest.status(1));
  expect((await ben.runOn(better, PLAY)).buttons).toEqual(['Play this one instead']);
  await ana.run('/turn undo');
  model.script = () => ({});
  expect((await ben.runOn(first, PLAY)).text).toContain('The pieces are thinking');
  await until(() => playtest.moves(1).length === 2);
});

test('a reply that mentions the bot gets the photo above it offered, and other replies get nothing', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, discord, model } = playtest;
  const photo = ana.post('// earlier', [PHOTO]);
  const ask = (to) => playtest.replyTo(ben.reply(to, `<@${discord.bot.id}> play this one`, [discord.bot]));
  ben.reply(photo, 'Nice board.');
  ben.reply(playtest.panel, 'A reply pings its target.', [discord.bot]);
  expect((await ask(ana.post('Only words.'))).text).toContain('has no photo');
  const offer = await ask(photo);
  expect([playtest.fromBot.filter((each) => each.message_reference).length, model.calls]).toEqual([2, []]);
  await ben.press(offer.message, PLAY);
  expect(await playtest.turnOver(1)).toHaveLength(2);
});

test('without the intent, a reply is sent to the menu, which works and passes the caption on', async () => {
  const playtest = await preparePlaytest();
  const { ben, discord, model } = playtest;
  discord.application.flags = 0;
  await (await playtest.start()).setUp();
  const photo = ben.post('It is raining.', [PHOTO]);
  expect((await playtest.replyTo(ben.reply(photo, `<@${discord.bot.id}>`, [discord.bot]))).text).toContain('Apps');
  await ben.runOn(photo, PLAY);
  await playtest.turnOver(1);
  expect(model.lastPrompt('scout')).toContain('It is raining.');
});
