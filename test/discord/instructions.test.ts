import { expect, test } from 'vitest';
import { gate } from '../support/basics.ts';
import { holding } from '../support/instructed-thread.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

const textFile = (text: string) => ({ name: 'message.txt', bytes: Buffer.from(text) });

test('an instruction holds, across turns and a restart, until it is changed or cleared', async () => {
  const playtest = await playtestWithGame();
  const heard = async (turn) => {
    await playtest.play(turn);
    return /<instruction>\n(.*)\n/.exec(playtest.model.lastPrompt('scout') ?? '')?.[1];
  };
  await playtest.ana.run('/instruct', { piece: 'SCOUT', text: 'Go left.' });
  expect(await heard(1)).toBe('Go left.');
  await playtest.whileOff();
  expect(await heard(2)).toBe('Go left.');
  await playtest.ana.run('/instruct', { text: 'Go right.' });
  expect(await heard(3)).toBe('Go right.');
  await playtest.ana.run('/instruct', { clear: true });
  expect(await heard(4)).toBeUndefined();
});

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

test('a thread that was archived at the restart is still heard', async () => {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  await playtest.whileOff(() => playtest.discord.updateThread(thread, { archived: true }));
  playtest.ben.in(thread).post('Wake up.');
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('Wake up.');
});
