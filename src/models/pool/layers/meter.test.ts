import { expect, test } from 'vitest';
import {
  CANCELLED,
  elapse,
  MODEL,
  modelUnder,
  newJob,
  SETUP,
  USAGE,
  useFakeClock,
} from '../../../../test/stand-ins/pool.ts';
import { downFault } from '../../faults.ts';
import { meter } from './meter.ts';

useFakeClock();

/** A dollar for a token of input, and ten for a token of output. */
const setup = { ...SETUP, prices: new Map([[MODEL.name, { input: 1e6, output: 1e7 }]]) };
const DOWN = downFault(SETUP, 'is down');

test.each([
  ['an answer', { usage: USAGE, text: 'x'.repeat(4000) }, { outcome: 'warm-up', output: 100, usd: 2000 }],
  ['a cost that the server names', { usage: USAGE, usd: 0.5 }, { usd: 0.5 }],
  ['an answer with no usage', {}, { outcome: 'warm-up', usd: null }],
  ['a call that was turned away', { error: DOWN }, { outcome: 'down', input: 0, usd: 0 }],
  ['a call that wrote, but named no usage', { text: 'Hm', error: DOWN }, { usd: null }],
  ['a call that broke off', { usage: USAGE, text: 'é'.repeat(400), error: DOWN }, { output: 200, usd: 3000 }],
  ['a cancelled call', { usage: USAGE, text: 'Hm', error: CANCELLED }, { outcome: 'cancelled', usd: 2000 }],
])('%s is settled once', async (_, { usage, usd, text, error }: any, call) => {
  const { job, told } = newJob({ setup });
  const ended = meter('warm-up')(job, async ({ onUsage, onText }) => {
    expect(told.settled).toEqual([[]]);
    if (usage) onUsage(usage, usd);
    if (text) onText(text);
    if (error) throw error;
  });
  expect(await ended.catch((thrown) => thrown)).toBe(error);
  expect(told.settled).toMatchObject([[{ model: MODEL.model, ...call }]]);
});

test('a job that was cancelled is told of no request', async () => {
  const model = modelUnder();
  const { end, told } = model.ask('', { signal: AbortSignal.abort(CANCELLED) });
  await elapse();
  expect([end.error, told.settled, model.sent]).toEqual([CANCELLED, [], []]);
});
