import { expect, test } from 'vitest';
import { gate, until } from '../../../test/support/basics.ts';
import { engineOn } from '../../../test/support/engine.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import { plainRequest } from '../../models/provider.ts';

const QUESTION = {
  request: plainRequest({ system: 'Play.', shared: '', own: 'What is your move?' }, []),
  read: (text: string) => text,
  reminder: () => undefined,
};

async function asking(env = {}) {
  const engine = await engineOn('anthropic', env);
  const { calls } = engine.services;
  const { game, actor } = engine.newGame();
  const planned = { purpose: 'piece', model: engine.models.choose(), likely: TYPICAL_USAGE } as const;
  function ask(task, options = {}) {
    const asked = task.ask({ reservation: task.reserve(planned), ...options }, () => QUESTION);
    task.track(asked.catch(() => {}));
    return asked;
  }
  const inFlight = () => engine.store.sql.all<any>('SELECT model, usd FROM calls_in_flight');
  const begin = (options = {}) => calls.begin({ gameId: game.id, ...options });
  return { ...engine, calls, game, actor, planned, ask, inFlight, begin };
}

test('a call is reserved and recorded before the model sees it, and then counted in place of both', async () => {
  const { model, calls, store, ask, inFlight, begin, planned } = await asking();
  let seen;
  model.script = () => {
    seen = [calls.budget.reservedUsd, inFlight()];
    return { text: 'Forward.' };
  };
  expect((await ask(begin({ turnId: 7 }), { moveId: 8 })).reading).toBe('Forward.');
  expect(seen).toEqual([0.032, [{ model: planned.model, usd: 0.032 }]]);
  expect([calls.budget.reservedUsd, inFlight(), store.calls.ofMove(7, 8).calls]).toEqual([0, [], 1]);
});

test('a call that fails frees its money too', async () => {
  const { model, calls, ask, begin } = await asking();
  model.script = () => ({ error: { status: 400 } });
  await expect(ask(begin())).rejects.toThrow();
  expect(calls.budget.reservedUsd).toBe(0);
});

test("cancelling ends a task's calls, frees all that it reserved, and leaves other tasks alone", async () => {
  const { model, calls, logged, ask, inFlight, begin, planned, game } = await asking();
  model.script = () => ({ before: gate().opened });
  const [task, other] = [begin(), begin()];
  const asked = ask(task);
  task.track(asked);
  task.reserve(planned);
  other.reserve(planned);
  await until(() => model.calls.length === 1);
  task.cancel();
  task.reserve(planned);
  expect([calls.budget.reservedUsd, calls.underWay(game.id).length, other.isOver]).toEqual([0.032, 1, false]);
  await expect(asked).rejects.toThrow();
  await until(() => model.calls[0].aborted);
  expect([inFlight(), logged]).toEqual([[], []]);
});

test.each(['end', 'delete'])("to %s a game cancels its tasks, and no other game's", async (how) => {
  const { services, newGame, actor, begin } = await asking();
  const tasks = [begin(), begin({ gameId: newGame().game.id })];
  services.games.edit(actor(), { name: 'Bees' });
  expect(tasks[0].isOver).toBe(false);
  services.games[how](actor());
  expect(tasks.map(({ signal }) => signal.aborted)).toEqual([true, false]);
});

test('stopping ends a call that outlasts its task, waits for it to be counted, and lets no other start', async () => {
  const { model, calls, store, game, ask, begin } = await asking();
  model.script = () => ({ before: gate().opened });
  const task = begin();
  ask(task);
  await until(() => model.calls.length === 1);
  task.finish();
  await calls.stop();
  expect(store.calls.ofGame(game.id).calls).toBe(1);
  await expect(ask(begin())).rejects.toThrow();
  expect(model.calls).toHaveLength(1);
});

test("the fallback's call is recorded under its own name and price, and is not marked for a cache that nobody warmed", async () => {
  const fallback = 'anthropic/claude-opus-5-5';
  const { model, ask, inFlight, begin } = await asking({ PIECEMIND_FALLBACK_MODEL: fallback, PIECEMIND_RETRIES: '0' });
  let seen;
  model.script = ({ earlier }) => {
    seen = inFlight();
    return earlier === 0 && { error: { status: 529 } };
  };
  await ask(begin(), { cache: true });
  expect(seen).toEqual([{ model: fallback, usd: 0.064 }]);
  expect(model.calls.map(({ body }) => JSON.stringify(body).includes('cache_control'))).toEqual([true, false]);
});
