import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { holding } from '../support/instructed-thread.ts';
import { toldIn } from '../support/posted-moves.ts';

test('an owner who cannot be added to their threads is told once, and added when it is allowed', async () => {
  const { playtest, discord, ben } = await holding();
  await playtest.thread('scout');
  discord.fault = ({ path }) => path.includes('thread-members') && { status: 403, code: 50001 };
  await ben.run('/piece add', { type: 'scout', name: 'ant', count: 2 });
  const threads = [await playtest.thread('ant 1'), await playtest.thread('ant 2')];
  const told = () => playtest.fromBot.filter((each) => /Ben: Discord would not let me add you/.test(textOf(each)));
  await until(() => told().length > 0);
  expect(() => ben.in(threads[0]).post('Hello?')).toThrow('not in the private thread');
  discord.fault = () => undefined;
  discord.deny(playtest.channel, 0n);
  await until(() => threads.every(({ members }) => members.has(ben.user.id)));
  expect(told()).toHaveLength(1);
});

test('an owner who is removed is added again at once, and one who leaves only when they next instruct', async () => {
  const { playtest, discord, thread, ben } = await holding();
  discord.removeMember(thread, ben.user, playtest.cy.user);
  await until(() => thread.members.has(ben.user.id));
  discord.removeMember(thread, ben.user);
  discord.addMessage(thread, { type: 2, author: ben.user, mentions: [ben.user] });
  const scout = await playtest.thread('scout');
  discord.requests.length = 0;
  await playtest.play(1);
  await until(() => toldIn(thread).length + toldIn(scout).length === 2);
  expect(discord.requests.filter(({ path }) => path.includes('thread-members'))).toEqual([]);
  await playtest.ben.run('/instruct', { text: 'Advance.' });
  await until(() => thread.members.has(ben.user.id));
});

test('a thread that the bot is removed from, while on or off, is replaced', async () => {
  const { playtest, discord, thread, instruction } = await holding();
  discord.removeMember(thread, discord.bot);
  const second = await playtest.thread('tower', thread);
  await until(() => second.messages.length === 2);
  await playtest.whileOff(() => discord.removeMember(second, discord.bot));
  await until(() => discord.threads().filter(({ name }) => name === 'tower').length === 3);
  expect(instruction()).toBe('Hold.');
});
