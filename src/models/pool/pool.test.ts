// The order of the layers. Each layer's own rules are tested beside it.
import { expect, test, vi } from 'vitest';
import {
  after,
  elapse,
  follow,
  MODEL,
  newJob,
  PROMPT,
  SETUP,
  SPARE,
  useFakeClock,
  WITH_PHOTO,
} from '../../../test/stand-ins/pool.ts';
import { downFault, limitedFault } from '../faults.ts';
import { plainRequest } from '../provider.ts';
import { Countdown } from './countdown.ts';
import { ModelPool } from './pool.ts';
import { Stragglers } from './stragglers.ts';

useFakeClock();

/** The provider meets each request with the next of `plans`: a fault, or how long it takes to answer. */
function start(plans: (number | Error)[], options = {}, setup = {}) {
  const asked: string[] = [];
  const stream = async (name, _, { signal, fetch }) => {
    const plan = plans[asked.push(name) - 1] ?? 0;
    if (plan instanceof Error) throw plan;
    await after(plan, signal);
    return { text: await (await fetch('http://127.0.0.1/')).text() };
  };
  vi.stubGlobal('fetch', async () => new Response('MOVE: e4'));
  const provider: any = { traits: async () => ({}), stream, warm: stream };
  const clocks = { firstByteMs: 60_000, silenceMs: 60_000, pieceMs: 5000 };
  const pool = new ModelPool(
    {
      models: [MODEL.model],
      fallback: undefined,
      retries: 0,
      warmCache: true,
      uploadOnce: false,
      ...clocks,
      ...options,
    },
    { anthropic: { setup: { ...SETUP, concurrency: 1, ...setup }, provider }, vllm: { setup: SPARE.setup, provider } },
  );
  const play = (changes = {}, request = plainRequest(PROMPT, [])) => {
    const own = newJob(changes);
    return { ...own, end: follow(pool.converse(own.job, ({ ask, model }) => ask(request).then(() => model))) };
  };
  return { pool, play, asked };
}

test("a piece's clock starts when it leaves the queue", async () => {
  const { play } = start([4000, 4000, 6000]);
  const pieces = [play(), play(), play()];
  await elapse(20_000);
  expect(pieces.map(({ end }) => end.error?.problem)).toEqual([
    undefined,
    undefined,
    expect.stringMatching(/too long/),
  ]);
});

test('a piece keeps its place in the queue through a retry', async () => {
  const { play } = start([downFault(SETUP, 'is overloaded'), 100, 100], { retries: 1 });
  const [first, second] = [play(), play()];
  await elapse(2000);
  expect([first.outcomes(), second.outcomes()]).toEqual([['down', 'answered'], ['answered']]);
  expect(first.end.at).toBeLessThan(second.end.at);
});

test("a named wait uses neither a retry nor the piece's clock", async () => {
  const { pool, play } = start([limitedFault(SETUP, 30_000)]);
  const { end } = play();
  await elapse(2000);
  expect(pool.delayOf(1)).toContain('Waiting about 30 s');
  await elapse(30_000);
  expect(end.value).toBe(MODEL.model);
});

test('a piece that runs out of time gets a new clock with the fallback, and the next bypasses the model', async () => {
  const { pool, play, asked } = start([9000, 4000], { fallback: SPARE.model });
  const [first, second] = [play(), play()];
  await elapse(10_000);
  expect([first.end.value, second.end.value, pool.isBypassed(MODEL.model)]).toEqual([SPARE.model, SPARE.model, true]);
  expect(asked.at(-1)).toBe('spare');
  play();
  await elapse(100);
  expect(asked.slice(-2)).toEqual(['spare', 'spare']);
});

test('after a refusal that comes in the middle of an upload, the next photo does not leave', async () => {
  const { play, asked } = start([9000, 9000, limitedFault(SETUP, 3000)], {}, { concurrency: 9 });
  const stragglers = new Stragglers(4);
  for (let piece = 0; piece < 4; piece++) play({ stragglers }, WITH_PHOTO);
  await elapse(1000);
  expect(asked).toHaveLength(3);
});

test('a limit on one model holds up no other', async () => {
  const { play } = start([limitedFault(SETUP, 30_000)], {}, { concurrency: 2 });
  play();
  await elapse(100);
  const { end } = play({ model: 'anthropic/other' });
  await elapse(100);
  expect(end.value).toBe('anthropic/other');
});

test.each([
  [0, ['overtaken', 'answered']],
  [limitedFault(SETUP, 100), ['answered']],
])('a straggler is sent again unless its model has met a limit', async (plan, settled) => {
  const { play } = start([4000, plan], {}, { concurrency: 9 });
  const stragglers = new Stragglers(4);
  const [slow] = [1, 2, 3, 4].map(() => play({ stragglers }));
  await elapse(4500);
  expect(slow.outcomes()).toEqual(settled);
});

test('a request that its job refuses is not sent, retried or sent to the fallback, and holds no place', async () => {
  const { play, asked } = start([], { retries: 3, fallback: SPARE.model });
  const error = new Error('Over budget');
  const onSend = vi.fn(() => {
    throw error;
  });
  const stopped = [1, 2, 3, 4].map(() => play({ onSend, stragglers: new Stragglers(4) }, WITH_PHOTO));
  const next = play({}, WITH_PHOTO);
  await elapse(10);
  expect([stopped.map(({ end }) => end.error), onSend.mock.calls.length]).toEqual([Array(4).fill(error), 4]);
  expect([next.end.value, asked.length, vi.getTimerCount()]).toEqual([MODEL.model, 1, 0]);
});

test('a warm-up skips the queue and is not retried, but waits for a limit with its clock stopped', async () => {
  const { pool, play } = start([4500, limitedFault(SETUP, 3000), 100, downFault(SETUP, 'is down')], { retries: 3 });
  play();
  await elapse();
  const { job, outcomes } = newJob();
  const onLate = vi.fn();
  const warm = () => follow(pool.warm(job, new Countdown(1000, onLate), WITH_PHOTO));
  warm();
  await elapse(3500);
  expect(onLate).not.toHaveBeenCalled();
  warm();
  await elapse(10_000);
  expect(outcomes()).toEqual(['limited', 'warm-up', 'down']);
});

test.each([
  ['has no key', MODEL.model, 'key'],
  ['is no longer listed', 'gone/model', 'unknown-model'],
])('a model that %s fails before any request', async (_, model, kind) => {
  const { play } = start([], { fallback: SPARE.model }, { key: undefined });
  const { end, outcomes } = play({ model });
  await elapse();
  expect([end.error.kind, outcomes()]).toEqual([kind, []]);
});

test('neither a model with no key nor the model itself is a fallback', () => {
  expect(start([], { fallback: MODEL.model }, { key: undefined }).pool.fallbackFor(SPARE.model)).toBeUndefined();
  expect(start([], { fallback: MODEL.model }).pool.fallbackFor(MODEL.model)).toBeUndefined();
});
