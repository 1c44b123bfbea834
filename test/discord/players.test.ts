import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { ChannelReader } from '../support/channel.ts';
import { holding } from '../support/instructed-thread.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

test('/join is harmless twice, keeps names unique, and takes a code from another channel', async () => {
  const playtest = await playtestWithGame();
  expect((await playtest.ben.run('/join')).text).toContain('already in Crossing as Ben');
  expect((await playtest.cy.run('/join', { name: 'ANA' })).text).toContain('The name Ana is taken');
  expect((await playtest.discord.person('ben', playtest.channel).run('/join')).text).toContain('as ben 2');
  const elsewhere = playtest.cy.in(playtest.discord.addChannel('general'));
  expect((await elsewhere.run('/join')).text).toContain('no game in this channel');
  expect((await elsewhere.run('/join', { code: playtest.game.code.toLowerCase() })).text).toContain(
    `#${playtest.channel.id}`,
  );
});

test('a player who leaves or is removed leaves their pieces waiting, for the manager to pass on', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, cy } = playtest;
  await ben.run('/instruct', { text: 'A secret.' });
  expect((await (await ana.run('/game kick', { player: 'ben' })).press('Remove player')).text).toContain(
    '1 piece will sit out until someone has them',
  );
  expect(await playtest.play(1)).toHaveLength(1);
  expect((await ana.run('/piece unbench', { piece: 'tower' })).text).toContain('has no owner');
  await cy.run('/join');
  await ana.run('/piece give', { piece: 'tower', player: 'Cy' });
  await playtest.play(2);
  expect(playtest.move(2, 'tower')?.embed.title).toBe('tower · Cy');
  expect(playtest.model.lastPrompt('tower')).not.toContain('A secret.');
  expect((await (await cy.run('/game leave')).press('Leave')).text).toContain('You have left');
});

test('two games in one server, with the same players and piece names, keep apart', async () => {
  const { playtest, discord, instruction } = await holding();
  const other = new ChannelReader(discord.addChannel('table-two'));
  const [ana, ben] = [playtest.ana.in(other.channel), playtest.ben.in(other.channel)];
  await ana.run('/clone', { code: playtest.game.code });
  await ben.run('/join', { name: 'Benedict' });
  await ben.run('/piece add', { type: 'tower' });
  const thread = await until(() => discord.threads(other.channel).find(({ messages }) => messages.length > 0));
  playtest.model.script = ({ prompt }) => ({ text: `MOVE: ${/first table|second table/.exec(prompt)}` });
  await playtest.whileOff(() => ben.in(thread).post(`Charge, says <@${ben.user.id}>.`));
  playtest.ben.post('first table', [PHOTO]);
  ben.post('second table', [PHOTO]);
  const moves = await Promise.all([playtest.turnOver(1), other.turnOver(1)]);
  expect(moves.map((some) => some.map(({ text }) => /\w+ table/.exec(text)?.[0]))).toEqual([
    ['first table', 'first table'],
    ['second table'],
  ]);
  const prompts = playtest.model.calls.map(({ prompt }) => prompt).filter((each) => each.includes('says Benedict'));
  expect(prompts).toEqual([expect.stringContaining('second table')]);
  await ben.in(thread).run('/turn undo');
  await (await ana.run('/game end')).press('End the game');
  await until(() => thread.thread_metadata.archived);
  expect(instruction()).toBe('Hold.');
  expect(await playtest.play(2)).toHaveLength(2);
});
