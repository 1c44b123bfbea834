import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RateLimiter } from './rate-limiter.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function limiterAfter(...things: unknown[]) {
  const limiter = new RateLimiter(2, 10 * 60_000, 'wrong codes');
  for (const thing of things) limiter.use('room', thing);
  return limiter;
}

test('an address that has had its share waits out the window, and others do not', () => {
  const limiter = limiterAfter('A', 'B');
  expect(() => limiter.require('next door')).not.toThrow();
  vi.advanceTimersByTime(7 * 60_000);
  expect(() => limiter.require('room')).toThrow(/too many wrong codes.*in 3 minutes/);
  vi.advanceTimersByTime(3 * 60_000);
  expect(() => limiter.require('room')).not.toThrow();
});

test('the same thing counts once, and a use of nothing in particular counts every time', () => {
  expect(() => limiterAfter('A', 'A', 'A').require('room')).not.toThrow();
  expect(() => limiterAfter(undefined, undefined).require('room')).toThrow();
});

test.each([-5, 5])('the wait stays the same when the clock is set by %i hours', (hours) => {
  const limiter = limiterAfter('A', 'B');
  vi.setSystemTime(Date.now() + hours * 3_600_000);
  expect(() => limiter.require('room')).toThrow('in 10 minutes');
});
