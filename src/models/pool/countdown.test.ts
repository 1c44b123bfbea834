import { expect, test, vi } from 'vitest';
import { after, elapse, sleepMachine, useFakeClock } from '../../../test/stand-ins/pool.ts';
import { Countdown } from './countdown.ts';

useFakeClock();

function start(ms: number, afterSleepMs?: number) {
  const endedAt: number[] = [];
  return { endedAt, clock: new Countdown(ms, () => endedAt.push(performance.now()), afterSleepMs) };
}

test('it ends once, on time', async () => {
  const { endedAt } = start(2500);
  await elapse(10_000);
  expect(endedAt).toEqual([2500]);
});

test('it stands still until the last of its pauses is over, even one that fails', async () => {
  const { clock, endedAt } = start(2500);
  await elapse(300);
  clock.pausedFor(after(1000));
  clock.pausedFor(after(4000).then(() => Promise.reject(new Error('No')))).catch(() => {});
  await elapse(10_000);
  expect(endedAt).toEqual([6500]);
});

test('the end of a pause does not restart a countdown that was stopped', async () => {
  const { clock, endedAt } = start(1000);
  clock.pausedFor(after(500));
  clock.stop();
  await elapse(600);
  expect([endedAt, vi.getTimerCount()]).toEqual([[], 0]);
});

test('renewing starts the count again', async () => {
  const { clock, endedAt } = start(3000);
  await elapse(2000);
  clock.renew(3000);
  await elapse(10_000);
  expect(endedAt).toEqual([5000]);
});

test.each([
  ['is not counted', 3_600_000, undefined, 60_000],
  ['cuts the time left, where a limit is given', 3_600_000, 10_000, 11_000],
  ['never adds time', 3_600_000, 100_000, 60_000],
  ['of a few seconds is taken for a busy machine', 20_000, 10_000, 60_000],
])('a sleep %s', async (_, sleptMs, afterSleepMs, endsAt) => {
  const { endedAt } = start(60_000, afterSleepMs);
  sleepMachine(sleptMs);
  await elapse(200_000);
  expect(endedAt).toEqual([endsAt]);
});
