import { expect, test } from 'vitest';
import { soak } from '../support/soak.ts';

test('killed at random through five turns, with faults on, it posts every result exactly once', {
  timeout: 240_000,
}, async () => {
  const { problems, results, kills, gatewayDrops, gatewayResumes } = await soak(5, 7);
  expect({ problems, results }).toEqual({ problems: [], results: 40 });
  expect(kills).toBeGreaterThanOrEqual(5);
  expect(gatewayDrops).toBeGreaterThanOrEqual(3);
  expect(gatewayResumes).toBeGreaterThan(0);
});
