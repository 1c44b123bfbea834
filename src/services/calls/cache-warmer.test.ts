import { expect, onTestFinished, test, vi } from 'vitest';
import { gate } from '../../../test/support/basics.ts';
import { engineOn } from '../../../test/support/engine.ts';
import { plainRequest } from '../../models/provider.ts';
import { CacheWarmer } from './cache-warmer.ts';

async function warmerOnFakeTimers() {
  const { models } = await engineOn('anthropic');
  const model = models.choose();
  await models.traits(model);
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const warmer = new CacheWarmer(models);
  const sent: any[] = [];
  /** Returns a list that gets, as each of the calls goes, whether it is marked for the cache. */
  function warm(
    calls: number,
    written: () => Promise<unknown>,
    { key = 'turn 1', system = 'Step. '.repeat(900) } = {},
  ) {
    const request = () => plainRequest({ system, shared: '', own: 'A secret.' }, []);
    const prefix = { key, model, photoSize: { width: 4, height: 3 }, isShared: calls > 1, request };
    const { wait } = warmer.warm(prefix, async (warmUp, _, startClock) => {
      sent.push(warmUp);
      const clock = startClock();
      await written().finally(() => clock.stop());
    });
    const marks: boolean[] = [];
    for (let call = 0; call < calls; call++) void wait().then((mark) => marks.push(mark));
    return marks;
  }
  return { warm, sent, pass: (ms: number) => vi.advanceTimersByTimeAsync(ms) };
}

const atOnce = async () => {};

test("calls wait for one warm-up, which holds nothing of a piece's own, and then read the cache", async () => {
  const { warm, sent, pass } = await warmerOnFakeTimers();
  const written = gate();
  const marks = warm(3, () => written.opened);
  await pass(1800);
  expect(marks).toEqual([]);
  written.open();
  await pass(0);
  expect([marks, sent]).toMatchObject([[true, true, true], [{ cache: true, prompt: { own: 'Stand by.' } }]]);
});

test.each([true, false])('only two calls wait on for a late warm-up (it ends in time: %s)', async (endsInTime) => {
  const { warm, pass } = await warmerOnFakeTimers();
  const written = gate();
  const marks = warm(4, () => written.opened);
  await pass(2000);
  expect(marks).toEqual([false, false]);
  await pass(7000);
  if (endsInTime) written.open();
  await pass(1000);
  expect(marks).toEqual([false, false, endsInTime, endsInTime]);
});

test('after a failed warm-up no call is marked, so that they do not each pay for a write', async () => {
  const { warm, pass } = await warmerOnFakeTimers();
  const marks = warm(2, () => Promise.reject(new Error('Overloaded')));
  await pass(0);
  expect(marks).toEqual([false, false]);
});

test('a lone call is marked only while its own prefix is warm, and a short prefix is never warmed', async () => {
  const { warm, sent, pass } = await warmerOnFakeTimers();
  warm(2, atOnce);
  await pass(240_000);
  const marks = [
    warm(1, atOnce),
    warm(1, atOnce, { key: 'turn 2' }),
    warm(2, atOnce, { key: 'short', system: 'Step.' }),
  ];
  await pass(60_000);
  marks.push(warm(1, atOnce));
  await pass(0);
  expect([marks, sent.length]).toEqual([[[true], [false], [false, false], [false]], 1]);
});
