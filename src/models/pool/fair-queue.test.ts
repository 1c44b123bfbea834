import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { CANCELLED, elapse, follow, newJob, useFakeClock } from '../../../test/stand-ins/pool.ts';
import { FairQueue } from './fair-queue.ts';

useFakeClock();

function enter(queue: FairQueue, gameId = 1) {
  const { job, cancel } = newJob({ gameId });
  return { cancel, signal: job.signal, end: follow(queue.enter(job)) };
}

test('a place is handed on once, however often it is given up, and a newcomer cannot jump the line', async () => {
  const queue = new FairQueue(2);
  const all = [enter(queue), enter(queue), enter(queue), enter(queue)];
  await elapse();
  all[0].end.value();
  all[0].end.value();
  all.push(enter(queue));
  await elapse();
  expect(all.map(({ end }) => 'value' in end)).toEqual([true, true, true, false, false]);
  expect(getEventListeners(all[2].signal, 'abort')).toEqual([]);
});

test('a waiter that is cancelled leaves the line, and takes no place', async () => {
  const queue = new FairQueue(1);
  const [first, second, third] = [enter(queue), enter(queue, 2), enter(queue, 3)];
  second.cancel();
  await elapse();
  first.end.value();
  await elapse();
  third.end.value();
  const last = enter(queue);
  await elapse();
  expect([second.end.error, 'value' in last.end]).toEqual([CANCELLED, true]);
});

test('work that was cancelled already gets no place', async () => {
  const { job, cancel } = newJob();
  cancel();
  await expect(new FairQueue(1).enter(job)).rejects.toBe(CANCELLED);
});
