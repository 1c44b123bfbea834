import { expect, test } from 'vitest';
import { describeCost } from '../../src/game/turn/summary.ts';
import { DEFAULT_MODEL } from '../../src/models/catalogue.ts';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame, preparePlaytest, runProgram, watched } from '../support/playtest.ts';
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

test('on a spent budget a free model plays, with neither a paid roll call nor a paid fallback', async () => {
  const VLLM = 'vllm/Qwen/Qwen3-VL-8B';
  const paid = watched(await Anthropic.start());
  const { model, newGame, services } = await engineOn('vllm', {
    ...paid.env,
    PIECEMIND_MODELS: `${DEFAULT_MODEL},${VLLM}`,
    PIECEMIND_FALLBACK_MODEL: DEFAULT_MODEL,
    PIECEMIND_DAILY_BUDGET_USD: '0',
    PIECEMIND_RETRIES: '0',
  });
  const { game, actor, play } = newGame({ count: 2, settings: { rollCall: true } });
  await expect(play()).rejects.toThrow('is used up');
  services.types.edit(actor(), 'ant', { model: VLLM });
  expect(services.money.outlook(services.games.overview(game)).warning).toBe('');
  expect((await play()).answers.map(({ state }) => state)).toEqual(['moved', 'moved']);
  expect(model.rollCalls.length).toBeGreaterThan(0);
  model.script = () => ({ error: { status: 500 } });
  expect((await play()).answers[0].text).toContain("today's budget has nothing left");
  expect([...paid.calls, ...paid.rollCalls]).toEqual([]);
});

test('the web table is warned, then refused with a command; that command lets it play on, through a restart too', async () => {
  const { model, env } = await preparePlaytest({ DISCORD_TOKEN: '', PIECEMIND_DAILY_BUDGET_USD: '0.45' });
  model.script = () => ({ thinking: 'word'.repeat(10_000) });
  const host = runProgram([], env);
  const [, origin] = await host.says(/Web table: (\S+)/);
  const { manager, manage, join } = await webGame(origin);
  const { visitor, seat } = await join('Kit');
  expect((await manager.get(manage)).text).toMatch(
    /A turn of \d+ pieces should cost \$0\.\d+ to \$0\.\d+.*spent \$0 of/,
  );
  const warnings: string[] = [];
  for (let turn = 1; turn <= 5; turn++) {
    await visitor.sendPhoto(seat);
    await until(async () => (await manager.get(manage)).text.includes(`Turn ${turn} is over`));
    warnings.push(/budget (covers[^.]*|of \S+ is used up)/.exec((await visitor.get(seat)).text)?.[1] ?? '');
  }
  expect(warnings).toEqual([
    '',
    'covers about 3 more turns',
    'covers about 2 more turns',
    'covers about 1 more turn',
    'of $0.45 is used up',
  ]);
  const [, usd] = /piecemind budget (\d+)/.exec((await visitor.sendPhoto(seat)).text) ?? [];
  expect(model.calls).toHaveLength(5);
  expect(await runProgram(['budget', 'lots'], env).exited).toBe(1);
  expect(await runProgram(['budget', usd], env).exited).toBe(0);
  expect((await visitor.get(seat)).text).not.toContain('budget');
  await visitor.sendPhoto(seat);
  await until(() => model.calls.length === 6);
  await host.stop();
  await runProgram(['budget'], env).says(/of today's budget of \$10\./);
});

test('Discord has the estimate on its panel, the day for its manager, and the warning in the closing message', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_DAILY_BUDGET_USD: '0.5' });
  const { ana, ben, model, channel, app } = playtest;
  const said = () => channel.messages.map((message) => textOf(message)).join('\n');
  await until(() => /A turn of 2 pieces should cost \$0\.\d+ to \$0\.\d+/.test(said()));
  expect((await ana.run('/game show')).text).toMatch(/spent \$0 of today's budget of \$0\.50, which leaves enough for/);
  expect((await ben.run('/game show')).text).not.toContain('All games');
  model.script = () => ({ thinking: 'word'.repeat(10_000) });
  await playtest.play(1);
  await until(() => textOf(channel.messages.at(-1)).includes('covers about 2 more turns. To raise it'));
  app.services.money.setBudget(20);
  await until(() => !said().includes('more turns'));
});
