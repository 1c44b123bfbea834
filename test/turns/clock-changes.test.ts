import { expect, onTestFinished, test, vi } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { Rig } from '../support/rig.ts';

test('a sleep that outlasts every clock fails no piece, and buys no answer twice', async () => {
  const clocks = { PIECEMIND_PIECE_SECONDS: '5', PIECEMIND_FIRST_BYTE_SECONDS: '5', PIECEMIND_SILENCE_SECONDS: '5' };
  const rig = await (await Rig.open(clocks)).start();
  onTestFinished(() => rig.close());
  rig.discord.windowMs = 100;
  const { table, player } = await rig.newGame(2);
  const answering = gate();
  rig.model.script = () => ({ before: answering.opened });
  player.post('', [PHOTO]);
  await until(() => rig.model.calls.length === 2);
  rig.bot.child.kill('SIGSTOP');
  await new Promise((resolve) => setTimeout(resolve, 5500));
  rig.bot.child.kill('SIGCONT');
  answering.open();
  await table.turnOver(1);
  expect([table.status(1).content.includes('All 2 pieces have moved'), rig.model.calls.length]).toEqual([true, 2]);
});

test.each([-1, 1])('a clock that jumps %i hour in mid-turn spoils no time', async (hours) => {
  const { model, newGame } = await engineOn('anthropic');
  const { start, over } = newGame();
  const answering = gate();
  model.script = () => ({ before: answering.opened });
  await start();
  await until(() => model.calls.length === 1);
  const { now } = Date;
  const jump = vi.spyOn(Date, 'now').mockImplementation(() => now() + hours * 3600_000);
  onTestFinished(() => jump.mockRestore());
  answering.open();
  const { turn, answers } = await over();
  expect(answers[0].state).toBe('moved');
  expect([answers[0].tookMs >= 0, answers[0].tookMs < 1800_000, turn.finishedAt >= turn.startedAt]).toEqual([
    true,
    true,
    true,
  ]);
});
