import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { Loops } from './loops.ts';

test('new work ends a wait, and so does a stop', async () => {
  const step = vi.fn(async () => 600_000);
  const loops = new Loops(step, () => {});
  for (const count of [1, 2]) {
    loops.wake(1);
    await expect.poll(() => step.mock.calls.length).toBe(count);
  }
  await loops.stop();
});

test('new work does not end the wait after a failure', async () => {
  const step = vi.fn(() => Promise.reject(new Error('Refused')));
  const loops: Loops = new Loops(step, () => setImmediate(() => loops.wake(1)));
  loops.wake(1);
  await sleep(20);
  await loops.stop();
  expect(step).toHaveBeenCalledTimes(1);
});
