import { expect, test, vi } from 'vitest';
import { after, CANCELLED, elapse, modelUnder, SETUP, useFakeClock } from '../../../../test/stand-ins/pool.ts';
import { timeLimit } from './time-limit.ts';

useFakeClock();

test("a conversation has the provider's multiple of the limit, not counting waits off the clock", async () => {
  const model = modelUnder(timeLimit(10_000));
  const { end } = model.ask('', { setup: { ...SETUP, timeoutFactor: 2 } });
  model.sent[0].job.offClock(after(5000));
  await elapse(60_000);
  expect(end).toMatchObject({ at: 25_000, error: { kind: 'down', problem: expect.stringContaining('took too long') } });
});

test.each([
  ['a share of the clock ends a job that writes nothing', 0.25, 0, 5000],
  ['writing renews the share', 0.25, 4, 9000],
  ['writing renews it no further than the whole limit', 0.25, 30, 19_000],
  ['writing gives a piece no more time', undefined, 30, 20_000],
])('%s', async (_, shareOfClock, writesFor, endsAt) => {
  const model = modelUnder(timeLimit(20_000));
  const onText = vi.fn();
  const { end } = model.ask('', { shareOfClock, onText });
  for (let second = 1; second <= 30; second++) {
    await elapse(1000);
    if (second <= writesFor) model.sent[0].job.onText('Hm');
  }
  expect([end.at, onText.mock.calls.length]).toEqual([endsAt, writesFor]);
});

test('the clock stops with an answer or a cancel', async () => {
  const model = modelUnder(timeLimit(10_000));
  const [answered, cancelled] = model.askMany(2);
  model.sent[0].answer();
  cancelled.cancel();
  await elapse();
  expect([answered.end.value, cancelled.end.error, vi.getTimerCount()]).toEqual(['answer 1', CANCELLED, 0]);
});
