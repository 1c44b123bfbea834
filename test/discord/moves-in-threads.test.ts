import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { toldIn } from '../support/posted-moves.ts';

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
