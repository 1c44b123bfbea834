import { expect, test, vi } from 'vitest';
import { after, elapse, newJob, useFakeClock } from '../../../test/stand-ins/pool.ts';
import { Delays } from './delays.ts';

useFakeClock();

function game() {
  const [delays, told] = [new Delays(), [] as string[]];
  const { job } = newJob({ onDelay: () => told.push(delays.of(1)) });
  const wait = (problem: string, ms: number) => delays.during(job, problem, () => ms - performance.now(), after(ms));
  return { delays, told, wait };
}

test('a game is told of its longest wait, once for each wording, until the last wait is over', async () => {
  const { delays, told, wait } = game();
  wait('Short.', 3000);
  wait('Long.', 9500);
  await elapse(4000);
  expect([delays.of(1), delays.of(2)]).toEqual(['Long. Waiting about 10 s.', '']);
  await elapse(6000);
  expect(told).toEqual(['Long. Waiting about 10 s.', 'Long. Waiting about 5 s.', '']);
  expect(vi.getTimerCount()).toBe(0);
});

test('a wait of under two seconds is not told', async () => {
  const { told, wait } = game();
  wait('Short.', 1900);
  await elapse(3000);
  expect(told).toEqual([]);
});
