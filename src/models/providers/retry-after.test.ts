import { expect, onTestFinished, test, vi } from 'vitest';
import { PROVIDERS } from '../catalogue.ts';
import { classify } from '../faults.ts';
import { waitOf } from './retry-after.ts';

const NOW = Date.UTC(2026, 0, 1);

test.each([
  [{ 'retry-after': '7' }, 'Please retry in 3s.', 7000],
  [{ 'retry-after': new Date(NOW + 9000).toUTCString() }, '', 9000],
  [{ 'retry-after': 'soon' }, '', 0],
  [{}, '[{"retryDelay":"26s"}]', 26_000],
  [{}, '[{"retryDelay":"26s"}] Please retry in 26.75s.', 26_750],
  [{}, 'Please try again in 1m2.5s.', 62_500],
  [{}, 'Please try again in 20ms.', 20],
  [{}, 'Retry after 6 seconds.', 6000],
  [{}, '{"headers":{"Retry-After":"12"}}', 12_000],
  [{}, `{"headers":{"X-RateLimit-Reset":"${NOW + 30_000}"}}`, 30_000],
  [{}, 'Please retry shortly.', 0],
])('the wait in %j and %j is %i ms', (headers, body, ms) => {
  vi.setSystemTime(NOW);
  onTestFinished(() => void vi.useRealTimers());
  expect(waitOf(new Headers(headers), body)).toBe(ms);
});

test.each([
  ['requests per day (RPD): Limit 10000. Please try again in 8.64s.', 'limited'],
  ['tokens per day (TPD): Limit 100000. Please try again in 2h7m.', 'credit'],
  ['limit: 0.5, model: m', 'limited'],
])('a 429 that says %j is of the kind %s', (message, kind) => {
  expect(classify({ status: 429, code: '', message }, { ...PROVIDERS.openai, key: '' }, 'm').kind).toBe(kind);
});
