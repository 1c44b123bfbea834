// The rate limiter's rules are tested beside it. These tests follow a limit from the provider to the table.
import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { RateLimits } from '../stand-ins/rate-limits.ts';
import { until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

const refusal = (seconds: number) => ({ error: { status: 429, headers: { 'retry-after': String(seconds) } } });

test.each(['anthropic', 'openai'])('on %s a refusal uses no retry, and the headers are read', async (provider) => {
  const { model, models, newGame } = await engineOn(provider, { PIECEMIND_RETRIES: '0' });
  model.limits = new RateLimits({ requestsASecond: 10, tokensAMinute: 500_000 });
  model.script = ({ earlier }) => earlier === 0 && refusal(0.1);
  const [answer] = (await newGame().play()).answers;
  expect([answer.state, model.calls.length]).toEqual(['moved', 2]);
  expect(models.limitsOf(answer.model).map(({ perMinute }) => perMinute)).toEqual([600, 500_000]);
});

test('the table is told of the wait and its length, until it is over', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  playtest.model.script = ({ piece }) => piece === 'scout' && refusal(3);
  playtest.ana.post('', [PHOTO]);
  const told = 'Anthropic is limiting how fast it can be asked. Waiting about 5 s.';
  await until(() => playtest.status(1) && textOf(playtest.status(1)).includes(told));
  playtest.model.script = () => undefined;
  await playtest.turnOver(1);
  expect(textOf(playtest.status(1))).toMatch(/^[^\n]*All 2 pieces have moved\.\nPhoto by/);
});

test('a draft waits for the same limit, and says so', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  model.script = () => refusal(40);
  const [playing, drafting] = [newGame(), newGame()];
  await playing.start();
  await until(() => services.turns.show(playing.game).delay);
  await services.drafts.start(drafting.actor());
  await until(() => /Waiting about \d+ s/.test((services.drafts.state(drafting.game) as any).delay));
  expect(model.calls).toHaveLength(1);
});
