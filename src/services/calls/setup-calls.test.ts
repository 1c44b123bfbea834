import { expect, test } from 'vitest';
import { gate, until } from '../../../test/support/basics.ts';
import { engineOn } from '../../../test/support/engine.ts';
import { pagePhoto } from '../../../test/support/pages.ts';

const PAGE = await pagePhoto(1);
const COPY = { text: '<page>Hop.</page>' };

/** A page is priced at about two cents. */
async function reading(usd: number, env = {}) {
  const engine = await engineOn('anthropic', { PIECEMIND_DAILY_BUDGET_USD: String(usd), ...env });
  const { rulebooks } = engine.services;
  engine.model.script = () => COPY;
  async function gameOf(pages: number) {
    const { actor, game } = engine.newGame();
    rulebooks.give(actor(), await rulebooks.open(Array(pages).fill(async () => PAGE)));
    const read = () => {
      rulebooks.read(actor());
      return rulebooks.finished(game).then(() => rulebooks.view(game));
    };
    return { actor, read, states: () => rulebooks.view(game)?.pages.map(({ state }) => state) };
  }
  return { ...engine, gameOf };
}

test('pages that the budget does not cover are refused before any is sent', async () => {
  const { gameOf, services } = await reading(0.05);
  const { read, states } = await gameOf(5);
  expect(read).toThrow(/would cost about \$0\.09, and today's model budget of \$0\.05 has \$0\.05 left/);
  expect([states(), services.calls.underWay()]).toEqual([Array(5).fill('unread'), []]);
});

test("one game's reading holds its money against another's, until it is cancelled", async () => {
  const { model, gameOf, services, logged } = await reading(0.05);
  const [first, second] = [await gameOf(2), await gameOf(2)];
  model.script = () => ({ before: gate().opened });
  void first.read();
  expect(second.read).toThrow('nothing was sent');
  services.rulebooks.cancel(first.actor());
  model.script = () => COPY;
  await second.read();
  expect([...first.states(), ...second.states()]).toEqual(['unread', 'unread', 'read', 'read']);
  expect(logged).toEqual([]);
});

test('pages that wait in the queue are not sent once dearer ones have spent the budget', async () => {
  const { model, gameOf } = await reading(0.05, { PIECEMIND_ANTHROPIC_CONCURRENCY: '1' });
  model.script = () => ({ ...COPY, thinking: 'word'.repeat(6000) });
  const { pages }: any = await (await gameOf(2)).read();
  expect([pages[0].state, pages[1].failure, model.calls.length]).toEqual([
    'read',
    expect.stringContaining('used up'),
    1,
  ]);
});

test("a page is not put in the provider's file store, is reminded once, and is not asked twice at a time", async () => {
  const { model, gameOf } = await reading(1);
  const slow = gate();
  model.script = () => ({ text: 'Sorry.', before: slow.opened });
  const { read } = await gameOf(1);
  void read();
  await until(() => model.calls.length === 1);
  const again = read();
  slow.open();
  expect((await again)?.pages[0].failure).toContain('did not answer with a copy');
  expect([model.uploads, model.calls.map(({ round }) => round)]).toEqual([0, [0, 1]]);
});
