// Each layer of the pool is tested beside it. These tests follow a limit, a queue and a straggler through a game.
import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { RateLimits } from '../stand-ins/rate-limits.ts';
import { gate, until } from '../support/basics.ts';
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

test('a small game is not kept behind all of a big one', async () => {
  const { model, newGame } = await engineOn('anthropic', {
    PIECEMIND_ANTHROPIC_CONCURRENCY: '2',
    PIECEMIND_CACHE_WARMUP: 'off',
  });
  const hold = gate();
  model.script = () => ({ during: hold.opened });
  const [big, small] = [newGame({ count: 20 }), newGame({ count: 2, rules: 'The small game.' })];
  await big.start();
  await until(() => model.inFlight === 2);
  await small.start();
  await new Promise(setImmediate);
  hold.open();
  await Promise.all([big.over(), small.over()]);
  expect(model.mostInFlight).toBe(2);
  expect(model.calls.findLastIndex(({ prompt }) => prompt.includes('The small game.'))).toBeLessThan(8);
});

const never = () => ({ before: gate().opened });
const ROLL = { tools: [{ name: 'roll_dice', input: { count: 1, sides: 6 } }] };

test('a call that never begins is sent again: one move, one set of dice, and both calls recorded', async () => {
  const { model, newGame, store } = await engineOn('anthropic');
  model.script = ({ piece, earlier, round }) => piece === 'ant 3' && (earlier === 0 ? never() : round === 0 && ROLL);
  const { answers, moves } = await newGame({ count: 8, settings: { dice: true } }).play();
  expect(answers[2]).toMatchObject({ state: 'moved', rolls: { length: 1 } });
  await until(() => model.callsOf('ant 3')[0].aborted);
  const calls = store.sql.all<any>('SELECT outcome, usd > 0 AS paid FROM calls WHERE move_id = ?', moves[2].id);
  expect(calls.map(({ outcome, paid }) => `${outcome} ${paid}`)).toEqual(['answered 1', 'overtaken 1', 'answered 1']);
});
