// `npm run soak` plays 100 turns.
import { expect, test } from 'vitest';
import { soak } from '../support/soak.ts';

test('killed at random through three turns, with faults on, it posts every result exactly once', {
  timeout: 240_000,
}, async () => {
  const { problems, results, kills, gatewayDrops, gatewayResumes } = await soak(3, 7);
  expect({ problems, results }).toEqual({ problems: [], results: 24 });
  expect(kills).toBeGreaterThanOrEqual(3);
  expect(gatewayDrops).toBeGreaterThanOrEqual(2);
  expect(gatewayResumes).toBeGreaterThan(0);
});
