import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';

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
