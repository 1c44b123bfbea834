// What people really send, who is really in a thread, and how the app is really installed.
import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { ChannelReader } from '../support/channel.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, preparePlaytest, RULES } from '../support/playtest.ts';

const textFile = (text: string) => ({ name: 'message.txt', bytes: Buffer.from(text) });

async function holding() {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  const ben = playtest.ben.in(thread);
  const instruction = () => playtest.app.store.pieces.byName(playtest.game.id, 'tower')?.instruction;
  const first = ben.post('Hold.');
  await until(() => first.reactions);
  return { playtest, discord: playtest.discord, thread, inThread: new ChannelReader(thread), ben, instruction };
}

test('a picture in a thread leaves the instruction, whatever words come with it, with the bot on or off', async () => {
  const { playtest, discord, inThread, ben, instruction } = await holding();
  const sent = [
    ben.post('here is the board', [PHOTO]),
    ben.forward([PHOTO], 'look'),
    ben.post('see https://example.test/board.JPG?size=2'),
    ben.post('https://example.test/a-joke'),
    ben.post('listen', [{ name: 'voice-message.ogg', bytes: Buffer.from('OggS') }]),
  ];
  for (const message of sent) expect((await inThread.replyTo(message)).text).toContain('instruction is unchanged');
  discord.editMessage(sent[0], { content: 'here is the board again' });
  await playtest.whileOff(() => ben.post('and now', [PHOTO]));
  await playtest.play(1);
  expect(instruction()).toBe('Hold.');
});

test('forwarded text and a long paste are instructions, and a turn waits for the file', async () => {
  const { playtest, discord, inThread, ben, instruction } = await holding();
  ben.forward([], 'Forwarded.');
  await expect.poll(instruction).toBe('Forwarded.');
  for (const [text, problem] of [
    ['x'.repeat(4001), '4,000'],
    ['x'.repeat(50_000), '4,000'],
    [' ', 'no text'],
  ]) {
    expect((await inThread.replyTo(ben.post('', [textFile(text)]))).text).toContain(problem);
  }
  expect(instruction()).toBe('Forwarded.');
  ben.post('Read this.', [textFile('A long plan.')]);
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('Read this.\n\nA long plan.');
  await playtest.whileOff(() => ben.post('', [textFile('Pasted offline.')]));
  await expect.poll(instruction).toBe('Pasted offline.');
  const download = gate();
  discord.downloadGate = download.opened;
  ben.post('', [textFile('Slow.')]);
  ben.post('Quick.');
  await expect.poll(instruction).toBe('Quick.');
  download.open();
  await playtest.play(2);
  expect(instruction()).toBe('Quick.');
});

test('mentions reach a piece as names', async () => {
  const { playtest, discord, ben, instruction } = await holding();
  const { ana, cy, channel } = playtest;
  const scout = await playtest.thread('scout');
  const text = `<@${ana.user.id}> <@!${cy.user.id}> <#${scout.id}> <#${channel.id}> <@&${discord.newId()}> <:axe:${discord.newId()}>`;
  ben.post(text, [], { mentions: [ana.user, cy.user] });
  await expect.poll(instruction).toBe('Ana Cy scout #table-one a role :axe:');
  await ben.run('/instruct', { text: `Follow <@${ana.user.id}>` });
  await playtest.play(1, `<@${ben.user.id}> rolled six`);
  expect(playtest.model.lastPrompt('tower')).toContain('Follow Ana');
  expect(playtest.model.lastPrompt('tower')).toContain('Ben rolled six');
});

test("a player's link to a photo gets a hint, and other links get none", async () => {
  const playtest = await playtestWithGame();
  playtest.ben.post('https://example.test/rules');
  playtest.ben.post('// https://example.test/cat.png');
  playtest.cy.post('https://example.test/cat.png');
  const hint = await playtest.replyTo(playtest.ben.post('https://example.test/IMG_1.jpeg?ex=1'));
  expect(hint.text).toContain('attach the photo itself');
  expect(playtest.fromBot.filter(({ message_reference }) => message_reference)).toHaveLength(1);
});

test('a form has a new id each time, and one opened under a plain id still saves', async () => {
  const { ben, instruction } = await holding();
  const [first, second] = [await ben.run('/instruct'), await ben.run('/instruct')];
  expect(first.form.custom_id).not.toBe(second.form.custom_id);
  const [label] = Object.keys(first.fields);
  await second.submit({ [label]: 'New.' });
  expect(instruction()).toBe('New.');
  first.form.custom_id = /^instruct:\d+/.exec(first.form.custom_id)?.[0];
  await first.submit({ [label]: 'Old.' });
  expect(instruction()).toBe('Old.');
});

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

test('an owner who is removed is added again at once, and one who leaves with the next move', async () => {
  const { playtest, discord, thread, ben } = await holding();
  discord.removeMember(thread, ben.user, playtest.cy.user);
  await until(() => thread.members.has(ben.user.id));
  discord.removeMember(thread, ben.user);
  await playtest.play(1);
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

test('an app that was installed without its bot gives the link that adds it', async () => {
  const playtest = await preparePlaytest();
  playtest.discord.inGuild = false;
  await playtest.start();
  const { message } = await playtest.ana.run('/newgame', { rules: RULES });
  expect(message.content).toMatch(
    /without its bot.* <https:\/\/discord\.com\/oauth2\/authorize\?client_id=\d+&scope=bot/,
  );
  expect(playtest.said.join()).toContain("The portal's own install link");
  playtest.discord.inviteBot();
  expect((await playtest.ana.run('/newgame', { rules: RULES })).text).toContain('is ready');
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
