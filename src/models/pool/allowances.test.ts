import { expect, test } from 'vitest';
import { elapse, useFakeClock } from '../../../test/stand-ins/pool.ts';
import { Allowances } from './allowances.ts';

useFakeClock();

const headers = (name: string, limit: number, remaining: number) =>
  new Headers({ [name.replace('*', 'limit')]: `${limit}`, [name.replace('*', 'remaining')]: `${remaining}` });
/** One request a second. */
const requests = (remaining: number) => headers('anthropic-ratelimit-requests-*', 60, remaining);

function withCalls(count: number) {
  const allowances = new Allowances();
  const calls = Array.from({ length: count }, () => ({}));
  for (const call of calls) allowances.take(call);
  return { allowances, calls };
}

test('what is left is spent call by call, and refills evenly up to the limit', async () => {
  const { allowances, calls } = withCalls(1);
  expect(allowances.waitMs(1000)).toBe(0);
  allowances.read(calls[0], requests(1));
  expect([allowances.waitMs(1), allowances.waitMs(3)]).toEqual([0, 2000]);
  allowances.take({});
  await elapse(250);
  expect(allowances.waitMs(1)).toBe(750);
  await elapse(600_000);
  expect(allowances.waitMs(61)).toBe(1000);
});

test('calls in flight that were sent later are taken off what the headers say is left', () => {
  const { allowances, calls } = withCalls(7);
  allowances.read(calls[1], requests(3));
  expect(allowances.waitMs(1)).toBe(3000);
});

test("an earlier call's headers do not replace a later one's", () => {
  const { allowances, calls } = withCalls(2);
  allowances.read(calls[1], requests(0));
  allowances.read(calls[0], requests(50));
  expect(allowances.waitMs(1)).toBe(1000);
});

test('a call that was never sent is given back once, and is not in flight', () => {
  const { allowances, calls } = withCalls(4);
  allowances.giveBack(calls[3]);
  allowances.read(calls[1], requests(0));
  expect(allowances.waitMs(1)).toBe(2000);
  allowances.giveBack(calls[2]);
  // The headers of a later call have replaced the count that held this one.
  allowances.giveBack(calls[0]);
  expect(allowances.waitMs(1)).toBe(1000);
});

test.each([
  ['x-ratelimit-*-requests', 'requests', 1],
  ['anthropic-ratelimit-input-tokens-*', 'input tokens', 120],
  ['anthropic-ratelimit-output-tokens-*', 'output tokens', 1],
  ['x-ratelimit-*-tokens', 'tokens', 4120],
])('under %s, which counts %s, the next call needs %i', (name, unit, need) => {
  const { allowances, calls } = withCalls(1);
  allowances.noteUsage({ input: 100, cacheWrite: 20, cacheRead: 4000, output: 500 });
  allowances.read(calls[0], headers(name, 60_000, 0));
  expect(allowances.waitMs(1)).toBe(need);
  expect(allowances.limits).toMatchObject([{ kind: { unit }, perMinute: 60_000 }]);
});

test('a call that is larger than the whole allowance waits only until that is full', async () => {
  const { allowances, calls } = withCalls(1);
  allowances.noteUsage({ input: 5000, cacheWrite: 0, cacheRead: 0, output: 0 });
  allowances.read(calls[0], headers('x-ratelimit-*-tokens', 600, 0));
  await elapse(60_000);
  expect(allowances.waitMs(1)).toBe(0);
});

test.each([
  [0, 0],
  [-1, -1],
  [60, -1],
])('a limit of %i with %i left is not believed', (limit, remaining) => {
  const { allowances, calls } = withCalls(1);
  allowances.read(calls[0], headers('x-ratelimit-*-requests', limit, remaining));
  expect([allowances.limits, allowances.waitMs(1)]).toEqual([[], 0]);
});
