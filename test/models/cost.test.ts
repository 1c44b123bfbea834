import { expect, test } from 'vitest';
import { describeCost } from '../../src/game/turn/summary.ts';
import { textOf } from '../stand-ins/discord/reading.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

test('every call is stored with its tokens and price, failed ones too', async () => {
  const { model, newGame, store, services } = await engineOn('anthropic', { PIECEMIND_RETRIES: '0' });
  model.script = ({ earlier }) => [{ error: { status: 529 } }, { cut: 'end' as const }][earlier];
  const { play, over, actor } = newGame();
  await play();
  for (let retry = 0; retry < 2; retry++) {
    services.moves.retry(actor());
    await over();
  }
  const { spending } = await over();
  expect(store.sql.all('SELECT outcome, input > 0 AS billed FROM calls').map(Object.values)).toEqual([
    ['down', 0],
    ['down', 1],
    ['answered', 1],
  ]);
  expect(spending.input).toBe(model.calls[2].usage.input_tokens * 2);
  expect(spending.usd).toBeCloseTo((spending.input * 2 + spending.output * 10) / 1e6, 9);
});

test('a call with an unknown count of tokens shows as unknown', async () => {
  const { model, newGame } = await engineOn('gemini');
  model.script = ({ piece }) => ({ noUsage: piece === 'ant 1' });
  expect(describeCost((await newGame({ count: 2 }).play()).spending)).toMatch(/\$0\.001, plus 1 call of unknown cost$/);
});

test('it is shown per turn and per game, and at the budget new work is refused, even after a deletion', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_DAILY_BUDGET_USD: '0.001' });
  const { ana } = playtest;
  await playtest.play(1);
  const spent = /[\d,]+ tokens in, \d+ out, about \$0\.\d+/.exec(textOf(playtest.status(1)))?.[0];
  expect((await ana.run('/game show')).text).toContain(`so far ${spent}`);
  const usedUp = /budget of \$0\.001 is used up.*PIECEMIND_DAILY_BUDGET_USD/;
  const form = await (await ana.press(playtest.move(1, 'scout')?.message, 'scout')).press('Rethink');
  expect((await form.submit({ 'Why should it choose again?': 'No.' })).text).toMatch(usedUp);
  await (await ana.run('/game delete')).press('Delete for good');
  await playtest.setUp();
  expect((await playtest.replyTo(ana.post('', [PHOTO]))).text).toMatch(usedUp);
  expect(playtest.model.calls).toHaveLength(2);
});
