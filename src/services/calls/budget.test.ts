import { expect, test } from 'vitest';
import { openEngine } from '../../../test/support/engine.ts';
import { scratch } from '../../../test/support/playtest.ts';
import { NO_USAGE } from '../../models/provider.ts';

const [PAID, FREE] = ['vllm/paid', 'vllm/free'];
/** No call is made, so no server is needed. A token of output costs a cent. */
const HOST = { PIECEMIND_MODELS: `${PAID},${FREE}`, PIECEMIND_PRICES: `${PAID}=0/10000` };

const planned = (purpose, cents: number, model = PAID) => ({ purpose, model, likely: { ...NO_USAGE, output: cents } });
const ended = (cents: number, changes = {}) => {
  return { ...NO_USAGE, model: PAID, outcome: 'answered', output: cents, usd: cents / 100, guessed: false, ...changes };
};

async function withBudget(usd: number, env = {}) {
  const engine = await openEngine({ ...HOST, PIECEMIND_DAILY_BUDGET_USD: String(usd), ...env });
  const { budget } = engine.services.calls;
  const { game, actor } = engine.newGame();
  function send(call) {
    const reservation = budget.reserve(call);
    reservation.free();
    return budget.record(reservation, call.model, { gameId: game.id, turnId: 7, moveId: 8 });
  }
  return { ...engine, budget, game, actor, send };
}

test('what is reserved holds paid work back until it is freed, and the refusal names what holds it', async () => {
  const { budget } = await withBudget(1);
  budget.reserve(planned('piece', 500, FREE));
  const page = budget.reserve(planned('page', 75));
  budget.requireSome([PAID]);
  budget.reserve(planned('piece', 25));
  expect(() => budget.requireSome([FREE, PAID])).toThrow('may be used up by the pages that are being read');
  budget.requireSome([FREE]);
  budget.requireUnspent(PAID);
  page.free();
  page.free();
  expect(budget.reservedUsd).toBe(0.25);
  budget.requireSome([PAID]);
});

test('a spent budget refuses paid work, and not free work', async () => {
  const { budget, send } = await withBudget(1);
  send(planned('piece', 1))(ended(100));
  expect(() => budget.requireSome([PAID])).toThrow('budget of $1 is used up');
  budget.requireEnough([planned('page', 9, FREE), planned('page', 9, FREE)]);
});

test("a piece's reservation follows what pieces have lately written, and not a draft or one long answer", async () => {
  const { budget, send } = await withBudget(1000);
  const next = () => budget.reserve(planned('piece', 3)).usd;
  for (const purpose of ['draft', 'page', 'roll-call']) send(planned(purpose, 3))(ended(900));
  expect(next()).toBeCloseTo(0.03);
  for (const cents of [100, 10, 10, 0]) send(planned('piece', 3))(ended(cents, cents ? {} : { outcome: 'down' }));
  expect(next()).toBeCloseTo(0.4);
  for (let answer = 0; answer < 32; answer++) send(planned('piece', 3))(ended(1));
  expect(next()).toBeCloseTo(0.03);
});

test('calls that start together must fit in what is neither spent nor reserved, all but the last', async () => {
  const { budget, send } = await withBudget(2);
  const pages = (count: number) => Array(count).fill(planned('page', 25));
  send(planned('piece', 1))(ended(50));
  budget.reserve(planned('piece', 50));
  budget.requireEnough(pages(4));
  expect(() => budget.requireEnough(pages(5))).toThrow(
    "would cost about $1.25, and today's model budget of $2 has $1 left",
  );
  // The budget that is suggested covers them.
  expect(() => budget.requireEnough(pages(100))).toThrow(/PIECEMIND_DAILY_BUDGET_USD\D+30\b/);
});

test('a paid fallback stands in for a free model only while the budget has room, and for a paid one always', async () => {
  const { budget } = await withBudget(1);
  const [first, second] = [1, 2].map(() => budget.reserve(planned('page', 100, FREE)));
  budget.passToFallback(first, PAID);
  expect(budget.reservedUsd).toBe(1);
  expect(() => budget.passToFallback(second, PAID)).toThrow(`today's budget has nothing left for ${PAID}`);
  budget.passToFallback(budget.reserve(planned('piece', 1)), PAID);
});

test('a call is counted once, at its real cost, or at its likely one if it reports nothing', async () => {
  const { store, send } = await withBudget(10);
  const end = send(planned('piece', 50));
  expect([store.calls.usdToday(), store.calls.ofTurn(7).calls]).toEqual([0, 0]);
  end(ended(25));
  send(planned('page', 100))(ended(0, { usd: null }));
  expect(store.calls.usdToday()).toBe(1.25);
  expect(store.calls.ofMove(7, 8)).toMatchObject({ calls: 2, usd: 0.25, unpricedCalls: 1 });
});

test('calls that never ended are counted by estimate at the next start: once, on their own day, with or without their game', async () => {
  const env = { PIECEMIND_DATA_DIR: scratch() };
  const { store, send, game, budget, stop } = await withBudget(10, env);
  send(planned('piece', 100));
  store.sql.run('UPDATE calls_in_flight SET at = at - 2 * 86400000');
  send(planned('piece', 50))(ended(25));
  send(planned('piece', 50));
  budget.record(budget.reserve(planned('draft', 200)), PAID, { gameId: 999, turnId: 0, moveId: null });
  await stop();
  for (const _ of [1, 2]) {
    const next = await openEngine({ ...HOST, ...env });
    expect(next.store.calls.usdToday()).toBe(2.75);
    expect(next.store.calls.ofGame(game.id)).toMatchObject({ calls: 3, usd: 1.75, guessedCalls: 2 });
    await next.stop();
  }
});
