// One gate for each model holds calls back under a provider's rate limit, and no piece fails for it.
import { describe, expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { RateLimits } from '../stand-ins/rate-limits.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, watched } from '../support/playtest.ts';

const states = ({ answers }) => [...new Set(answers.map(({ state }) => state))];
const refusal = (seconds: number) => ({ error: { status: 429, headers: { 'retry-after': String(seconds) } } });

describe.each(['anthropic', 'openai'])('on %s', (provider) => {
  test("a named wait uses neither a retry nor the piece's clock", async () => {
    const { model, newGame } = await engineOn(provider, { PIECEMIND_RETRIES: '0', PIECEMIND_PIECE_SECONDS: '5' });
    model.limits = new RateLimits({ requestsASecond: 2, tells: 'wait' });
    expect(states(await newGame({ count: 16 }).play())).toEqual(['moved']);
    expect(model.limits.refused.length).toBeGreaterThan(0);
    expect(model.limits.mostRefusalsOfAPiece).toBeLessThanOrEqual(3);
  });

  test('calls that the headers leave no room for are held back, and none is refused', async () => {
    const { model, newGame } = await engineOn(provider, { PIECEMIND_CACHE_WARMUP: 'off' });
    await newGame().play();
    const tokens = model.calls[0].usage.input_tokens;
    // Three calls a second, from a minute's allowance that is all but spent.
    model.limits = new RateLimits({ tokensAMinute: tokens * 180, spent: tokens * 178 });
    await newGame().play();
    expect(states(await newGame({ count: 8 }).play())).toEqual(['moved']);
    expect(model.limits.refused.length).toBeLessThanOrEqual(1);
  });
});

test('a limit that names no wait fails no piece', async () => {
  const { model, newGame } = await engineOn('anthropic', { PIECEMIND_RETRIES: '1' });
  model.limits = new RateLimits({ requestsASecond: 3, tells: 'nothing' });
  expect(states(await newGame({ count: 14 }).play())).toEqual(['moved']);
});

test('the calls of a game keep their order, and a small game is not stuck behind a big one', async () => {
  const { model, newGame, services } = await engineOn('anthropic', { PIECEMIND_CACHE_WARMUP: 'off' });
  model.limits = new RateLimits({ requestsASecond: 1, tells: 'wait' });
  const [big, small] = [newGame({ count: 12 }), newGame()];
  await big.start();
  await until(() => model.limits?.refused.length);
  await small.play();
  const asked = model.calls.map(({ piece }) => piece);
  // In one line for both games, it would come last, after twelve.
  expect(asked.indexOf('ant')).toBeLessThan(9);
  await until(() => model.calls.length >= 6);
  // The first burst, and each trial of two calls, may reach the server in any order.
  const numbers = model.calls.slice(1, 6).map(({ piece }) => Number(piece.slice(4)));
  expect(Math.max(...numbers.slice(2))).toBeLessThanOrEqual(7);
  services.turns.cancel(big.actor());
});

test('once the limit lifts, the calls that wait go together', async () => {
  const { model, newGame } = await engineOn('anthropic', { PIECEMIND_CACHE_WARMUP: 'off' });
  const thought = gate();
  model.script = ({ earlier, piece }) => (piece === 'ant' && earlier === 0 ? refusal(4) : { during: thought.opened });
  const [first, second] = [newGame(), newGame({ count: 30 })];
  await first.start();
  await until(() => model.calls.length === 1 && model.inFlight === 0);
  await second.start();
  // At the pace of one call in four seconds, this would take two minutes.
  await until(() => model.inFlight === 31, 30_000);
  thought.open();
  expect(states(await second.over())).toEqual(['moved']);
  expect(model.calls[1].at - model.calls[0].at).toBeGreaterThan(4000);
});

test.each([
  ['a spent allowance', { error: { status: 429, code: 'enforced_spend_limit_reached' } }, /spending cap/],
  ['an hour-long wait', refusal(3600), /a limit that lifts in about 60 minutes/],
])('%s is told at once to all the pieces that wait', async (_, plan, text) => {
  const { model, newGame } = await engineOn('anthropic', { PIECEMIND_CACHE_WARMUP: 'off' });
  model.script = () => (model.calls.length === 1 ? refusal(2) : plan);
  const [first, second] = [newGame(), newGame({ count: 10 })];
  await first.start();
  await until(() => model.calls.length === 1 && model.inFlight === 0);
  const { answers } = await second.play();
  expect(answers.filter((answer) => text.test(answer.text))).toHaveLength(10);
  expect(model.calls.length).toBeLessThanOrEqual(4);
});

test('a provider that refuses every call does not hold a turn for good', async () => {
  const { model, newGame } = await engineOn('anthropic', { PIECEMIND_PIECE_SECONDS: '1' });
  model.script = () => refusal(0.3);
  const { answers } = await newGame({ count: 6 }).play();
  expect(answers.filter(({ text }) => text.includes('is limiting how fast'))).toHaveLength(6);
});

test('a long wait goes to the fallback instead', async () => {
  const spare = watched(await OpenAi.start('vllm'));
  const { model, newGame } = await engineOn('anthropic', { ...spare.env, PIECEMIND_FALLBACK_MODEL: spare.id });
  model.script = () => refusal(50);
  const { answers } = await newGame({ count: 3 }).play();
  expect(answers.map((answer) => answer.model)).toEqual(Array(3).fill(spare.id));
});

test('the table is told of the wait and its length, until it is over', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  playtest.model.script = ({ piece, earlier }) => piece === 'scout' && earlier < 2 && refusal(3);
  playtest.ana.post('', [PHOTO]);
  const told = 'Anthropic is limiting how fast it can be asked. Waiting about 5 s.';
  await until(() => playtest.status(1) && textOf(playtest.status(1)).includes(told));
  await playtest.turnOver(1);
  expect(textOf(playtest.status(1))).toMatch(/^[^\n]*All 2 pieces have moved\.\nPhoto by/);
});

test('a draft waits at the same gate, and says so', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  model.script = () => refusal(40);
  const [playing, drafting] = [newGame(), newGame()];
  await playing.start();
  await until(() => services.turns.show(playing.game).delay);
  await services.drafts.start(drafting.actor());
  await until(() => /Waiting about \d+ s/.test((services.drafts.state(drafting.game) as any).delay));
  expect(model.calls).toHaveLength(1);
});
