import { PermissionFlagsBits as Bits } from 'discord.js';
import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { ageMessages } from '../support/instructed-thread.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

async function withThread() {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  const instruction = () => playtest.app.store.pieces.byName(playtest.game.id, 'tower')?.instruction;
  const becomes = (text: string) => expect.poll(instruction).toBe(text);
  const lastSaid = () => textOf(thread.messages.at(-1));
  return { playtest, discord: playtest.discord, thread, ben: playtest.ben.in(thread), instruction, becomes, lastSaid };
}

const checked = (message) => message.reactions?.includes('✅');

test('a piece gets a private thread with its owner in it and one message that explains it', async () => {
  const { playtest, thread } = await withThread();
  expect(thread.type).toBe(12);
  expect([...thread.members]).toEqual([playtest.discord.bot.id, playtest.ben.user.id]);
  expect(thread.messages.map((each) => textOf(each))).toEqual([
    expect.stringMatching(/Ben, this is your piece tower.*latest message.*Slow and stubborn/s),
  ]);
});

test('with secrets off, new threads are public; switched on again, a secret is not repeated in one', async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/game settings', { secret_instructions: false });
  await playtest.ben.run('/piece add', { type: 'scout', name: 'crier' });
  const thread = await playtest.thread('crier');
  expect(thread.type).toBe(11);
  await playtest.ana.run('/game settings', { secret_instructions: true });
  await playtest.ben.run('/instruct', { piece: 'crier', text: 'Whisper.' });
  await until(() => thread.messages.length === 2);
  expect(JSON.stringify(thread.messages)).not.toContain('Whisper');
});

test("the owner's latest message is the instruction, follows its edits, and goes when it is deleted", async () => {
  const { discord, ben, instruction, becomes, lastSaid } = await withThread();
  const first = ben.post('Hold.');
  await until(() => checked(first));
  const second = ben.post('Advance.');
  await until(() => checked(second) && !checked(first));
  discord.editMessage(first, { content: 'An old message, edited.' });
  discord.deleteMessage(first);
  ageMessages(discord);
  await ben.run('/help');
  expect(instruction()).toBe('Advance.');
  discord.editMessage(second, { content: 'Advance slowly.' });
  await becomes('Advance slowly.');
  discord.deleteMessage(second);
  await becomes('');
  await expect.poll(lastSaid).toBe('The instruction has been cleared.');
});

test('other people, table talk and photos in a thread change nothing', async () => {
  const { playtest, thread, ben, instruction, becomes, lastSaid } = await withThread();
  ben.post('Hold.');
  await becomes('Hold.');
  thread.members.add(playtest.ana.user.id);
  playtest.ana.in(thread).post('Surrender.');
  ben.post('// is this on?');
  ben.post('', [PHOTO]);
  await expect.poll(lastSaid).toContain('To play a turn, post the photo in');
  expect(instruction()).toBe('Hold.');
  expect(playtest.model.calls).toEqual([]);
});

test('an instruction set another way shows in the thread, and deleting the old message leaves it', async () => {
  const { playtest, discord, thread, ben, instruction, becomes, lastSaid } = await withThread();
  const old = ben.post('Hold.');
  await until(() => checked(old));
  await ben.run('/instruct', { text: 'Charge!' });
  await expect.poll(lastSaid).toContain('Charge!');
  await until(() => !checked(old));
  discord.deleteMessage(old);
  await playtest.whileOff();
  await playtest.play(1);
  expect(instruction()).toBe('Charge!');
  thread.members.add(playtest.ana.user.id);
  expect((await playtest.ana.press(thread.messages[0], 'Clear')).text).toContain('not your piece');
  await playtest.ben.press(thread.messages[0], 'Clear');
  await becomes('');
});

test('instructions written, edited and deleted while the bot was off all come right', async () => {
  const { playtest, discord, ben, becomes } = await withThread();
  let message;
  await playtest.whileOff(() => {
    ben.post('Superseded.');
    for (let count = 0; count < 120; count++) ben.post('// chatter');
    message = ben.post('Written.');
    ben.post('// more chatter');
  });
  await becomes('Written.');
  await until(() => checked(message));
  await playtest.whileOff(() => discord.editMessage(message, { content: 'Edited.' }));
  await becomes('Edited.');
  ageMessages(discord);
  await playtest.whileOff(() => discord.deleteMessage(message));
  await becomes('');
  await playtest.whileOff();
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('no instruction');
});

test('a history that cannot be read is not taken for a deleted instruction', async () => {
  const { playtest, discord, ben, becomes } = await withThread();
  ben.post('Hold.');
  await becomes('Hold.');
  await playtest.whileOff(() => discord.deny(playtest.channel, Bits.ReadMessageHistory));
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('Hold.');
});

test.each([
  ['deleted', (discord, thread) => discord.deleteChannel(thread)],
  ['locked', (discord, thread) => discord.updateThread(thread, { locked: true, archived: true })],
])('a thread that is %s, with the bot on or off, is replaced and the instruction kept', async (_, lose) => {
  const { playtest, discord, thread, ben, becomes } = await withThread();
  ben.post('Hold.');
  await becomes('Hold.');
  lose(discord, thread);
  const second = await playtest.thread('tower', thread);
  await until(() => second.messages.some(({ content }) => content.includes('Hold.')));
  await playtest.whileOff(() => lose(discord, second));
  const third = await until(() =>
    discord.threads().find((each) => each.name === 'tower' && ![thread, second].includes(each)),
  );
  await until(() => third.messages.length === 2);
  playtest.ben.in(third).post('Go.');
  await becomes('Go.');
});

test('an archived thread is woken to follow a new marker and a new name', async () => {
  const { playtest, discord, thread } = await withThread();
  discord.updateThread(thread, { archived: true });
  await playtest.ben.run('/piece edit', { piece: 'tower', marker: 'red flag', name: 'keep' });
  await until(() => thread.name === 'keep' && textOf(thread.messages[0]).includes('Marker: red flag'));
  expect(thread.messages).toHaveLength(1);
});

test('a piece that changes hands gets a new thread, and its instruction stays behind', async () => {
  const { playtest, thread, ben, becomes } = await withThread();
  ben.post('My secret.');
  await becomes('My secret.');
  await playtest.ben.run('/piece give', { piece: 'tower', player: `<@${playtest.ana.user.id}>` });
  const next = await playtest.thread('tower', thread);
  expect(thread.thread_metadata.archived).toBe(true);
  expect(next.members.has(playtest.ben.user.id)).toBe(false);
  ben.post('Still mine?');
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('no instruction');
  await (await playtest.ana.run('/game end')).press('End the game');
  await until(() => next.thread_metadata.archived);
});

test.each(['reset', 'hang'] as const)(
  'a thread whose creation was never confirmed (%s) is not made twice',
  async (lose) => {
    const { playtest, discord } = await withThread();
    discord.failNext('POST', /threads$/, { lose });
    await playtest.ben.run('/piece add', { type: 'scout', name: 'echo' });
    await until(() => discord.threads().some(({ name }) => name === 'echo'));
    if (lose === 'hang') await playtest.whileOff();
    await playtest.thread('echo');
    expect(discord.threads().filter(({ name }) => name === 'echo')).toHaveLength(1);
  },
);

test('without leave to make private threads it says so, makes no public one, and catches up when allowed', async () => {
  const { playtest, discord } = await withThread();
  discord.deny(playtest.channel, Bits.CreatePrivateThreads);
  await playtest.ben.run('/piece add', { type: 'scout', name: 'shy' });
  await until(() =>
    playtest.fromBot.some((each) => /no thread yet for shy.*Create Private Threads/.test(textOf(each))),
  );
  expect(discord.threads()).toHaveLength(2);
  discord.deny(playtest.channel, 0n);
  expect((await playtest.thread('shy')).type).toBe(12);
});

test('a photo posted while the bot was off is offered once, and played only when asked', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  let photo;
  await playtest.whileOff(() => {
    playtest.ana.post('older', [PHOTO]);
    photo = playtest.ben.post('newer', [PHOTO]);
    playtest.cy.post('not a player', [PHOTO]);
  });
  const offer = await playtest.replyTo(photo);
  expect(offer.text).toContain('while I was offline');
  await playtest.whileOff(() => playtest.discord.nonces.clear());
  expect(playtest.model.calls).toHaveLength(2);
  await playtest.ana.press(offer.message, 'Play this photo');
  await playtest.turnOver(2);
  expect(playtest.model.lastPrompt('scout')).toContain('newer');
  expect(playtest.fromBot.filter(({ message_reference }) => message_reference)).toHaveLength(1);
  expect((await playtest.ana.press(offer.message, 'Play this photo')).text).toContain('has been played');
});

test('editing the latest message after a clear makes it the instruction again, with the bot on or off', async () => {
  const { playtest, discord, ben, becomes, lastSaid } = await withThread();
  const message = ben.post('Go left.');
  await becomes('Go left.');
  await ben.run('/instruct', { clear: true });
  await expect.poll(lastSaid).toContain('cleared');
  discord.editMessage(message, { content: 'Go right.' });
  await becomes('Go right.');
  await ben.run('/instruct', { clear: true });
  await playtest.whileOff(() => discord.editMessage(message, { content: 'Go back.' }));
  await becomes('Go back.');
});

test.each([50001, 50013])('a thread that refuses writes (%i) holds up no other', async (code) => {
  const { playtest, discord, thread } = await withThread();
  discord.fault = ({ path }) => path.includes(thread.id) && { status: 403, code };
  await playtest.ben.run('/instruct', { text: 'Unseen.' });
  await playtest.ana.run('/piece add', { type: 'scout', name: 'later' });
  await playtest.thread('later');
  expect(discord.threads().filter(({ name }) => name === 'tower')).toHaveLength(code === 50001 ? 2 : 1);
});

test('a turn from a command waits for instructions that were written while the bot was off', async () => {
  const { playtest, discord, thread, ben } = await withThread();
  await playtest.whileOff(() => {
    ben.post('Written offline.');
    discord.failNext('GET', new RegExp(thread.id), { status: 503 }, 4);
  });
  await playtest.ana.run('/turn play', { photo: PHOTO });
  await playtest.turnOver(1);
  expect(playtest.model.lastPrompt('tower')).toContain('Written offline.');
});
