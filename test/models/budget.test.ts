import { expect, test } from 'vitest';
import { describeCost } from '../../src/game/turn/summary.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { preparePlaytest, runProgram } from '../support/playtest.ts';
import { webGame } from '../support/web.ts';

test('a model that the price table lacks is priced as the nearest of its family, until the host names a price', async () => {
  const spent = async (name: string, PIECEMIND_PRICES = '') => {
    const env = { PIECEMIND_MODELS: `openai/${name}`, PIECEMIND_PRICES };
    const { newGame, store } = await engineOn('openai', env);
    return { shown: describeCost((await newGame({ count: 4 }).play()).spending), usd: store.calls.usdToday() };
  };
  const [listed, guessed] = [await spent('gpt-6.1-sol'), await spent('gpt-6.2-sol')];
  expect(listed.usd).toBeGreaterThan(0);
  expect(guessed).toEqual({ shown: `${listed.shown} (a guess)`, usd: listed.usd });
  const named = await spent('gpt-6.2-sol', 'openai/gpt-6.2-sol=4/20');
  expect(named.usd).toBeCloseTo(listed.usd * 2, 9);
  expect(named.shown).not.toContain('guess');
});

test('of eight games that start at once, only those that the budget covers are played; the rest may follow', async () => {
  const { model, newGame, store } = await engineOn('anthropic', { PIECEMIND_DAILY_BUDGET_USD: '0.20' });
  const slow = gate();
  model.script = () => ({ during: slow.opened, thinking: 'x'.repeat(6000) });
  const games = Array.from({ length: 8 }, () => newGame({ count: 4 }));
  const started = await Promise.allSettled(games.map(({ start }) => start()));
  const refused = started.flatMap((result) => (result.status === 'rejected' ? result.reason.message : []));
  expect(refused).toEqual(Array(6).fill(expect.stringContaining('may be used up by the pieces that are thinking now')));
  slow.open();
  await Promise.all(games.map(({ over }, at) => started[at].status === 'fulfilled' && over()));
  expect(store.calls.usdToday()).toBeLessThan(0.2);
  expect((await games[started.findIndex(({ status }) => status === 'rejected')].play()).answers).toHaveLength(4);
});

test("the budget starts afresh at the host's midnight", async () => {
  // SQLite has its own clock, so the day is changed by moving the host across the date line.
  const { model, env } = await preparePlaytest({ DISCORD_TOKEN: '', PIECEMIND_DAILY_BUDGET_USD: '0.0001' });
  const playTwice = async (TZ: string) => {
    const host = runProgram([], { ...env, TZ });
    const [, origin] = await host.says(/Web table: (\S+)/);
    const { visitor, seat } = await (await webGame(origin)).join('Kit');
    const calls = model.calls.length;
    expect((await visitor.sendPhoto(seat)).text).not.toContain('budget');
    await until(async () => (await visitor.get(seat)).text.includes('steps forward'));
    const other = await (await webGame(origin)).join('Lee');
    expect((await other.visitor.sendPhoto(other.seat)).text).toContain('is used up');
    await host.stop();
    return model.calls.length - calls;
  };
  expect([await playTwice('WEST+12'), await playTwice('EAST-12')]).toEqual([1, 1]);
});
