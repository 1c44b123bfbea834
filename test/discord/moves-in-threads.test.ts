import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { open, toldIn } from '../support/posted-moves.ts';

test("each thread gets its own move, silently, after the channel's, and an answer to it is the next instruction", async () => {
  const playtest = await playtestWithGame();
  const [scout, tower] = [await playtest.thread('scout'), await playtest.thread('tower')];
  const slow = gate();
  playtest.model.script = ({ piece }) => piece === 'tower' && { during: slow.opened };
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.move(1, 'scout'));
  slow.open();
  await until(() => toldIn(scout).length + toldIn(tower).length === 2);
  const [told] = toldIn(scout);
  expect(textOf(told, String)).toMatch(/MOVE: scout steps forward.*Scripted thinking of scout/s);
  expect(JSON.stringify(scout.messages)).not.toContain('tower');
  expect([told.flags, told.at > playtest.sheets(1)[0].at]).toEqual([4096, true]);
  const advice = playtest.ana
    .in(scout)
    .post('Now turn left.', [], { type: 19, message_reference: { message_id: told.id } });
  await until(() => advice.reactions);
  await playtest.play(2);
  expect(playtest.model.lastPrompt('scout')).toContain('Now turn left.');
  await until(() => toldIn(scout).length === 2);
});

test("a thread's copy follows an undo, a restore, a rethink and a ruling, also across a restart", async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, discord } = playtest;
  const scout = await playtest.thread('scout');
  const copy = (at: number) => until(() => toldIn(scout)[at]);
  const says = async (at: number, words: string) => {
    const message = await copy(at);
    await expect.poll(() => textOf(message)).toContain(words);
  };
  await playtest.play(1);
  await copy(0);
  await ana.run('/turn undo');
  await says(0, 'Undone by Ana');
  await ana.run('/turn restore');
  await until(() => !textOf(toldIn(scout)[0]).includes('Undone'));

  discord.fault = ({ path }) => path.includes(`${scout.id}/messages/`) && { status: 503 };
  await ana.run('/turn undo');
  await playtest.whileOff(() => {
    discord.fault = () => undefined;
  });
  await playtest.play(1);
  await copy(1);
  expect(toldIn(scout).map((each) => textOf(each).includes('Undone'))).toEqual([true, false]);

  await (await (await open(playtest, ana, 1, 'scout')).press('Rethink')).submit({
    'Why should it choose again?': 'No.',
  });
  await says(1, 'Ana asked for a rethink');
  await copy(2);
  await (await (await open(playtest, ben, 1, 'scout')).press('Ruling')).submit({ 'What really happened?': 'It slid.' });
  await says(2, 'It slid.');
  expect(toldIn(scout)).toHaveLength(3);
});

test("a captured piece's thread hears of it and is archived, until the piece is back", async () => {
  const playtest = await playtestWithGame();
  const { ana, ben } = playtest;
  const tower = await playtest.thread('tower');
  await playtest.play(1);
  const copy = await until(() => toldIn(tower)[0]);
  await (await open(playtest, ana, 1, 'tower')).press('Bench');
  await until(() => tower.thread_metadata.archived);
  expect(textOf(copy)).toContain('It was benched');
  await ben.run('/instruct', { text: 'Wait.' });
  await until(() => textOf(tower.messages.at(-1)).includes('Wait.') && tower.thread_metadata.archived);
  await playtest.play(2);
  await ben.run('/piece unbench', { piece: 'tower' });
  await until(() => !tower.thread_metadata.archived);
});

test("a thread's copy has the whole of a piece's thinking", async () => {
  const playtest = await playtestWithGame();
  const scout = await playtest.thread('scout');
  const thinking = `I begin. ${'I weigh it. '.repeat(60)}The middle. ${'I weigh it. '.repeat(60)}I decide.`;
  playtest.model.script = () => ({ thinking });
  await playtest.play(1);
  expect(textOf(await until(() => toldIn(scout)[0]), String)).toContain(thinking);
});
