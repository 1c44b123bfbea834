import { expect, test } from 'vitest';
import { elapse, useFakeClock } from '../../../test/stand-ins/pool.ts';
import { Pace } from './pace.ts';

useFakeClock();

/** Takes as many calls as may go now, up to 100. */
function fill(pace: Pace, mayProbe = true) {
  const calls: object[] = [];
  while (pace.waitMs(1) === 0 && calls.length < 100) pace.take(calls[calls.push({}) - 1], mayProbe);
  return calls;
}

/** Waits for the next batch, of which the provider accepts only so many. Gives the batch's size. */
async function batch(pace: Pace, accepts: number, namedMs = 1000, mayProbe = true) {
  await elapse(pace.waitMs(1));
  const calls = fill(pace, mayProbe);
  for (const call of calls.slice(0, accepts)) pace.accept(call);
  for (const call of calls.slice(accepts)) {
    pace.withdraw(call);
    pace.refuse(namedMs);
  }
  return calls.length;
}

test('nothing waits until a call is refused, and then all wait a little longer than was named', async () => {
  const pace = new Pace();
  expect([await batch(pace, 3, 2000), pace.isClosed]).toEqual([100, true]);
  expect([1, 3, 4, 7].map((count) => pace.waitMs(count))).toEqual([2100, 2100, 4200, 6300]);
  await elapse(2100);
  expect(pace.isClosed).toBe(false);
});

test('a shorter wait that is named later does not cut the longer one', async () => {
  const pace = new Pace();
  await batch(pace, 3, 10_000);
  pace.refuse(1000);
  expect(pace.waitMs(1)).toBe(10_500);
});

test('a batch is as many calls as got through, and each refused probe puts the next off twice as long', async () => {
  const pace = new Pace();
  await batch(pace, 3);
  const sizes: number[] = [];
  while (sizes.length < 8) sizes.push(await batch(pace, 3));
  expect(sizes).toEqual([6, 3, 6, 3, 3, 3, 6, 3]);
});

test('a call that may not probe starts a batch of the known size', async () => {
  const pace = new Pace();
  await batch(pace, 3);
  expect(await batch(pace, 3, 1000, false)).toBe(3);
});

test('probes that get through double with no wait between them', async () => {
  const pace = new Pace();
  await batch(pace, 1);
  expect([await batch(pace, 99), await batch(pace, 99), await batch(pace, 99)]).toEqual([2, 4, 8]);
  expect(performance.now()).toBe(1050);
});

test('calls in flight fill their batch, and a probe is not over until all of them are accepted', async () => {
  const pace = new Pace();
  await batch(pace, 1);
  await elapse(1050);
  const [first, second, ...more] = fill(pace);
  pace.accept(first);
  expect([more, pace.waitMs(1)]).toEqual([[], 1050]);
  pace.withdraw(second);
  expect(fill(pace)).toHaveLength(1);
});

test('a guessed wait doubles up to half a minute, and starts over when a call gets through', async () => {
  const pace = new Pace();
  const waits: number[] = [];
  for (const accepts of [0, 0, 0, 0, 0, 0, 0, 1, 0]) {
    await batch(pace, accepts, 0);
    waits.push(pace.waitMs(1) / 1050);
  }
  expect([...waits.slice(0, 7), waits[8]]).toEqual([1, 2, 4, 8, 16, 30, 30, 1]);
});

test('a batch that is refused whole shows that the period is longer than the named wait', async () => {
  const pace = new Pace();
  await batch(pace, 1);
  await batch(pace, 0, 2000, false);
  expect([pace.waitMs(1), pace.waitMs(2)]).toEqual([2100, 2100 + 3150]);
});

test('a limit is forgotten after a quiet minute', async () => {
  const pace = new Pace();
  await batch(pace, 1);
  await elapse(60_000);
  expect(pace.waitMs(50)).toBeGreaterThan(0);
  await elapse(1050);
  expect(fill(pace)).toHaveLength(100);
});
