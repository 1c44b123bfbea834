import { beforeEach, expect, test, vi } from 'vitest';
import { CANCELLED, elapse, modelUnder, SETUP, useFakeClock } from '../../../../test/stand-ins/pool.ts';
import { AsleepFault, creditFault, downFault, limitedFault, refusalFault } from '../../faults.ts';
import { Delays } from '../delays.ts';
import { retry } from './retry.ts';

useFakeClock();
beforeEach(() => void vi.spyOn(Math, 'random').mockReturnValue(0));

const DOWN = downFault(SETUP, 'is overloaded');

function failing(error: unknown, retries = 3) {
  const delays = new Delays();
  const model = modelUnder(retry(retries, delays));
  model.script = ({ fail }) => fail(error);
  const gaps = () => model.sent.slice(1).map(({ at }, index) => Math.round((at - model.sent[index].at) / 10) * 10);
  return { model, delays, gaps };
}

test.each([
  ['a temporary fault', DOWN, [500, 1000, 2000, 4000, 8000, 8000], 0],
  ['a limit that names no wait', limitedFault(SETUP, 0), [500, 1000], 0],
  ['a named wait, off the clock,', downFault(SETUP, 'is overloaded', 20_000), [20_500, 21_000], 40_000],
  ['a cold start', new AsleepFault('down', 'Asleep.', {}), [4500, 13_000, 38_000, 94_000], 0],
])('%s is retried after growing waits, and then given up', async (_, fault, waits, offClockMs) => {
  const { model, gaps } = failing(fault, waits.length);
  const { end, told } = model.ask();
  await elapse(300_000);
  expect([gaps(), end.error]).toEqual([waits, fault]);
  expect(told.offClockMs).toBe(offClockMs);
});

test('the waits are spread, so that calls that failed together do not come back together', async () => {
  vi.mocked(Math.random).mockReturnValue(0.5);
  const { model, gaps } = failing(DOWN, 1);
  model.ask();
  await elapse(2000);
  expect(gaps()).toEqual([750]);
});

test.each([
  ['a refusal', refusalFault('cyber')],
  ['spent credit', creditFault(SETUP)],
  ['a wait that no table would sit through', downFault(SETUP, 'is overloaded', 91_000)],
  ['a limit that the rate limiter gave up on', limitedFault(SETUP, 1000)],
  ['a bug', new Error('Oops')],
])('%s is not retried', async (_, error) => {
  const { model } = failing(error);
  const { end } = model.ask();
  await elapse(300_000);
  expect([model.sent.length, end.error]).toEqual([1, error]);
});

test('the game is told of a long wait, and then gets its answer', async () => {
  const { model, delays } = failing(downFault(SETUP, 'is overloaded', 9000));
  const { end } = model.ask();
  await elapse(2000);
  expect(delays.of(1)).toBe('Anthropic is overloaded. Waiting about 10 s.');
  model.script = ({ answer }) => answer();
  await elapse(9000);
  expect([end.value, delays.of(1)]).toEqual(['answer 2', '']);
});

test.each([0, 20_000])('a cancel ends the wait after a fault that names %i ms', async (namedMs) => {
  const { model } = failing(downFault(SETUP, 'is overloaded', namedMs));
  const { end, cancel } = model.ask();
  await elapse(100);
  cancel();
  await elapse();
  expect([end.error, vi.getTimerCount()]).toEqual([CANCELLED, 0]);
});

test('a model that is being bypassed is not asked, and is not waited for', async () => {
  const { model } = failing(DOWN);
  const never = model.ask('never', { isBypassed: () => true });
  const once = model.ask('once', { isBypassed: () => model.sent.length > 0 });
  await elapse(10);
  expect([model.labels(), never.end.error.problem, once.end.error]).toEqual([['once'], 'Anthropic is down.', DOWN]);
});
