import { expect, test } from 'vitest';
import { playtestWithGame } from '../support/playtest.ts';

test('a failed piece gets an embed that says why, and the others go on', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  playtest.model.script = ({ piece }) => piece === 'tower' && { error: { status: 529, type: 'overloaded_error' } };
  await playtest.play(1);
  expect(playtest.move(1, 'tower')?.text).toContain('No move. Anthropic is overloaded. Press Retry');
  expect(playtest.move(1, 'scout')?.text).toContain('MOVE: scout steps forward');
});

test('a piece that names no move is asked once more, and no move is ever made up', async () => {
  const playtest = await playtestWithGame();
  playtest.model.script = ({ piece, round }) =>
    (piece === 'tower' || round === 0) && { text: 'I fancy the left side.' };
  await playtest.play(1);
  expect(playtest.move(1, 'scout')?.text).toContain('MOVE: scout steps forward');
  expect(playtest.model.callsOf('tower')).toHaveLength(2);
  expect(playtest.move(1, 'tower')?.text).toContain('named no move');
  expect(playtest.move(1, 'tower')?.embed.description).toMatch(/\|\|.*I fancy the left side\.\|\|/s);
  expect(playtest.move(1, 'tower')?.text).not.toContain('MOVE:');
});
