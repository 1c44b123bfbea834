import { describe, expect, test, vi } from 'vitest';
import {
  CANCELLED,
  elapse,
  MODEL,
  modelUnder,
  SETUP,
  SPARE,
  USAGE,
  useFakeClock,
  WITH_PHOTO,
} from '../../../../test/stand-ins/pool.ts';
import { downFault } from '../../faults.ts';
import { Stragglers } from '../stragglers.ts';
import { hedge } from './hedge.ts';
import { uploadQueue } from './upload-queue.ts';

useFakeClock();

const DOWN = downFault(SETUP, 'is overloaded');

/** A turn in which the quick calls are answered after `usualMs`, and the slow ones are left waiting. */
function turn({ quick = 3, slow = 1, usualMs = 100, all = {}, onlySlow = {} } = {}) {
  const model = modelUnder(hedge, uploadQueue());
  const stragglers = new Stragglers(quick + slow);
  model.script = ({ label, answer }) => label.startsWith('quick') && setTimeout(answer, usualMs);
  model.askMany(quick, { stragglers, ...all }, 'quick');
  const [straggler] = model.askMany(slow, { stragglers, ...all, ...onlySlow }, 'slow');
  return { model, ...straggler, resent: () => model.times().slice(quick + slow) };
}

test.each([
  ['no sooner than a second and a half', {}, [1600]],
  ['after three times the usual wait', { usualMs: 1010 }, [3100]],
  ['for a tenth of the turn at most', { quick: 16, slow: 4 }, [1600, 1600]],
  ['once at most', { quick: 29 }, [1600]],
  ['once two thirds of the turn have begun', { quick: 4, slow: 2 }, [1600]],
  ['not while most calls are slow', { quick: 3, slow: 2 }, []],
  ['not on a local server', { all: SPARE }, []],
  ['not under a rate limit', { all: { isLimited: () => true } }, []],
  ['not for being slower than another model', { onlySlow: { model: 'anthropic/slower' } }, []],
  ['not outside a turn', { onlySlow: { stragglers: undefined } }, []],
])('a slow call is sent again: %s', async (_, options, times) => {
  const { resent } = turn(options);
  await elapse(10_000);
  expect(resent()).toEqual(times);
});

test('a call that has begun may take as long as it likes', async () => {
  const { model, resent } = turn();
  await elapse(1000);
  model.of('slow1')[0].begin();
  await elapse(10_000);
  expect(resent()).toEqual([]);
});

test('calls that failed do not count as still waiting', async () => {
  const { model, resent } = turn({ slow: 3 });
  for (const label of ['slow2', 'slow3']) model.of(label)[0].fail(DOWN);
  await elapse(2000);
  expect(resent()).toEqual([1600]);
});

describe('of two copies', () => {
  async function race(options = {}) {
    const own = turn(options);
    await elapse(2000);
    const [first, second] = own.model.of('slow1');
    return { ...own, first, second };
  }

  // Each row: what happens in order, how the call ends, and how each request is settled.
  const ENDINGS: [string, unknown, string[]][] = [
    ['second.begin second.answer', 'answer 2', ['overtaken', 'answered']],
    ['second.answer', 'answer 2', ['overtaken', 'answered']],
    ['first.answer', 'answer 1', ['answered', 'overtaken']],
    ['second.begin first.begin second.answer', 'answer 2', ['overtaken', 'answered']],
    ['second.begin second.fail', DOWN, ['overtaken', 'down']],
    ['second.begin job.cancel', CANCELLED, ['overtaken', 'cancelled']],
    ['job.cancel', CANCELLED, ['cancelled', 'cancelled']],
    ['job.cancel first.begin', CANCELLED, ['cancelled', 'cancelled']],
    ['second.fail first.answer', 'answer 1', ['answered', 'down']],
    ['first.fail second.answer', 'answer 2', ['down', 'answered']],
    ['first.fail second.fail', DOWN, ['down', 'down']],
    ['first.fail job.cancel', CANCELLED, ['down', 'cancelled']],
  ];

  describe.each([0, 500])('where an aborted request ends after %i ms', (hangUpMs) => {
    test.each(ENDINGS)('each is settled once after %s', async (steps, result, settled) => {
      const { model, first, second, cancel, end, outcomes } = await race();
      model.hangUpMs = hangUpMs;
      for (const [who, what] of steps.split(' ').map((step) => step.split('.'))) {
        expect(end.value).toBeUndefined();
        ({ first, second, job: { cancel } })[who][what](what === 'fail' ? DOWN : undefined);
        await elapse(10);
      }
      await elapse(1000);
      expect([end.value ?? end.error, outcomes(), vi.getTimerCount()]).toEqual([result, settled, 0]);
    });
  });

  test("the slower is aborted as the other begins, and is charged for the other's prompt", async () => {
    const setup = { ...SETUP, prices: new Map([[MODEL.name, { input: 1e6, output: 1e6 }]]) };
    const { first, second, told } = await race({ all: { setup } });
    second.begin();
    expect([first.job.signal.aborted, second.job.signal.aborted]).toEqual([true, false]);
    second.answer();
    await elapse();
    expect(told.settled).toMatchObject([[{ ...USAGE, output: 0, model: MODEL.model, usd: 1000 }], [{ usd: 1100 }]]);
  });

  test('one that is overtaken while it waits to upload is never sent', async () => {
    const { model, outcomes, end } = turn({ onlySlow: { request: WITH_PHOTO } });
    model.askMany(3, { request: WITH_PHOTO }, 'uploading');
    await elapse(2000);
    model.of('slow1')[0].answer();
    await elapse(20_000);
    expect([end.value, model.of('slow1').length, outcomes()]).toEqual(['answer 1', 1, ['answered']]);
  });

  test('the first goes on if the job refuses the second', async () => {
    const settle = vi.fn();
    const onSend = vi.fn().mockReturnValueOnce(settle);
    onSend.mockImplementation(() => {
      throw new Error('Over budget');
    });
    const { first, second, end } = await race({ onlySlow: { onSend } });
    first.answer();
    await elapse();
    expect([end.value, second, onSend.mock.calls.length, settle.mock.calls.length]).toEqual([
      'answer 1',
      undefined,
      2,
      1,
    ]);
  });

  test('the slower is settled even if settling the other throws', async () => {
    const settle = vi.fn().mockImplementationOnce(() => {
      throw new Error('The disk is full');
    });
    const { second, end } = await race({ onlySlow: { onSend: () => settle } });
    second.answer();
    await elapse();
    expect(end.error.message).toBe('The disk is full');
    expect(settle.mock.calls.map(([{ outcome }]) => outcome)).toEqual(['answered', 'overtaken']);
  });
});
