import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeRange, describeTurnCost } from '../../src/game/money.ts';
import { readConfig } from '../../src/host/config.ts';
import { DEFAULT_MODEL } from '../../src/models/catalogue.ts';
import { usualTurnCost } from '../../src/services/money/turn-cost.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { quarters } from '../support/photos.ts';

async function setUp(env = {}) {
  const engine = await engineOn('anthropic', env);
  const { money, games, access } = engine.services;
  await money.lookUpModels();
  const outlook = (game) => money.outlook(games.overview(access.byId(game.id)));
  const writes = (tokens: number) => {
    engine.model.script = () => ({ thinking: 'word'.repeat(tokens) });
  };
  return { ...engine, outlook, writes };
}

test("the README's cost of a turn is the product's own estimate", async () => {
  const { models } = await setUp();
  const cost = await usualTurnCost(models, DEFAULT_MODEL, readConfig({}).photoEdge);
  const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
  expect(/A turn of \d+ pieces \[costs.*?(?= on)/.exec(readme)?.[0]).toBe(
    `A turn of ${cost.pieces} pieces [costs](docs/models.md#cost) ${describeRange(cost)}`,
  );
});

test.each([
  ['with the cache', {}],
  ['without it', { PIECEMIND_CACHE_WARMUP: 'off' }],
])('before the first photo, the estimate is within a tenth of the bill, %s', async (_, env) => {
  const { newGame, outlook, writes } = await setUp(env);
  const { game, play } = newGame({ count: 16, rules: 'Each ant may step one square. '.repeat(600) });
  const { least = 0, pieces } = outlook(game).cost ?? {};
  writes(1000);
  const { spending } = await play(await quarters(1568, 1176).jpeg().toBuffer());
  expect(pieces).toBe(16);
  expect(Math.abs(least / spending.usd - 1)).toBeLessThan(0.1);
});

test('it counts one side where sides take turns, before anyone has taken one, and the roll call where there is one', async () => {
  const { services, outlook } = await setUp();
  const costWith = (settings: object) => {
    const pieceTypes = [{ name: 'ant', description: 'Small and busy.', model: null }];
    const sides = ['Red', 'Blue'].map((name) => ({ name, pieces: [{ type: 'ant', count: 12 }] }));
    const game = services.games.create({ name: 'Ants', rules: 'Step.', settings, pieceTypes, sides }, { table: 'web' });
    return outlook(game).cost ?? expect.fail();
  };
  const [all, byTurns, uncalled] = [costWith({}), costWith({ takeTurns: true }), costWith({ rollCall: false })];
  expect([all.pieces, byTurns.pieces]).toEqual([24, 12]);
  expect(byTurns.most / all.most).toBeCloseTo(0.5, 1);
  expect(all.least - uncalled.least).toBeGreaterThan(0.01);
});

test("it goes by the game's own turns once one has answers, and follows reinforcements", async () => {
  const { model, services, newGame, outlook, writes } = await setUp();
  const { game, play, actor } = newGame({ count: 8 });
  model.script = () => ({ error: { status: 400 } });
  await play();
  expect(outlook(game).cost?.turns).toBe(0);
  writes(300);
  const { spending } = await play();
  expect(outlook(game).cost?.most).toBeCloseTo(spending.usd, 6);
  services.pieces.add(actor(), { type: 'ant', count: 8, instruction: '' });
  const cost = outlook(game).cost ?? expect.fail();
  expect(cost.most / spending.usd).toBeCloseTo(2, 1);
  expect(describeTurnCost(cost)).toMatch(/^A turn of 16 pieces should cost about \$0\.\d\d, going by the last turn\.$/);
});

test('a Retry that gets answers brings it up to date', async () => {
  const { model, services, newGame, outlook, writes } = await setUp();
  const { game, play, over, actor } = newGame({ count: 2 });
  model.script = () => ({ error: { status: 400 } });
  await play();
  expect(outlook(game).cost?.turns).toBe(0);
  writes(300);
  services.moves.retry(actor());
  await over();
  expect(outlook(game).cost?.turns).toBe(1);
});

test('while a turn runs, its answers do not have the outlook worked out again', async () => {
  const { model, services, newGame, outlook } = await setUp();
  const slow = gate();
  model.script = ({ piece }) => piece === 'ant 2' && { during: slow.opened };
  const { game, start, over } = newGame({ count: 2 });
  await start();
  const atStart = outlook(game);
  await until(() => services.turns.show(game).moves[0].answer);
  expect(outlook(game)).toBe(atStart);
  slow.open();
  await over();
  expect(outlook(game).today.spent).toBeGreaterThan(atStart.today.spent);
});
