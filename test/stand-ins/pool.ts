// For the pool's unit tests: a fake clock, and a model below the layers whose requests the test answers by hand.
import { setMaxListeners } from 'node:events';
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';
import { afterEach, beforeEach, vi } from 'vitest';
import type { Call } from '../../src/game/types.ts';
import { PROVIDERS } from '../../src/models/catalogue.ts';
import { type Layer, type PoolJob, stack } from '../../src/models/pool/layer.ts';
import { meter } from '../../src/models/pool/layers/meter.ts';
import { plainRequest } from '../../src/models/provider.ts';
import { SharedPhoto } from '../../src/models/shared-photo.ts';

export const SETUP = { ...PROVIDERS.anthropic, key: 'key' };
export const MODEL = { model: 'anthropic/claude-sonnet-5-5', name: 'claude-sonnet-5-5', setup: SETUP };
export const SPARE = { model: 'vllm/spare', name: 'spare', setup: { ...PROVIDERS.vllm, key: undefined } };
export const USAGE = { input: 1000, cacheRead: 0, cacheWrite: 0, output: 100 };
export const CANCELLED = new Error('Cancelled');
export const PROMPT = { system: 'Rules.', shared: 'The board.', own: 'Move.' };
export const WITH_PHOTO = plainRequest(PROMPT, [new SharedPhoto(1, () => Buffer.from('jpeg'))]);

export function after(ms: number, signal?: AbortSignal) {
  return new Promise<any>((resolve, reject) => {
    const timer = setTimeout(resolve, ms);
    signal?.addEventListener('abort', () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}

/** `performance.now()` starts at 0 in each test. */
export function useFakeClock() {
  beforeEach(() => {
    vi.useFakeTimers();
    // Vitest leaves node:timers/promises on the real clock.
    vi.spyOn(timers, 'setTimeout').mockImplementation((ms, _, options) => after(ms ?? 0, options?.signal));
    syncBuiltinESMExports();
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
    syncBuiltinESMExports();
  });
}

/** Lets this much time go by, and every promise settle that can. */
export async function elapse(ms = 0) {
  await vi.advanceTimersByTimeAsync(ms);
}

/** The machine sleeps: the wall clock jumps, and no timer runs. */
export function sleepMachine(ms: number) {
  vi.setSystemTime(Date.now() + ms);
}

/** Shows how a promise has ended so far. */
export function follow<T>(promise: Promise<T>) {
  const end: { value?: T; error?: any; at?: number } = {};
  promise.then(
    (value) => Object.assign(end, { value, at: performance.now() }),
    (error) => Object.assign(end, { error, at: performance.now() }),
  );
  return end;
}

/** A job, and what it has been told. `settled` has a list for each request, which must end with one call in it. */
export function newJob(changes = {}) {
  const controller = new AbortController();
  // Each request to the model below leaves a listener on the signal.
  setMaxListeners(100, controller.signal);
  const told = { settled: [] as Call[][], offClockMs: 0 };
  const job = {
    gameId: 1,
    ...MODEL,
    signal: controller.signal,
    onSend: () => {
      const calls: Call[] = [];
      told.settled.push(calls);
      return (call: Call) => void calls.push(call);
    },
    offClock: (wait) => {
      const from = performance.now();
      return wait.finally(() => (told.offClockMs += performance.now() - from));
    },
    ...changes,
  } as PoolJob;
  const outcomes = () => told.settled.map((calls) => calls.map(({ outcome }) => outcome).join(' and '));
  return { job, told, outcomes, cancel: () => controller.abort(CANCELLED) };
}

export interface Sent {
  label: string;
  job: PoolJob;
  at: number;
  /** The response's headers and first bytes come. */
  begin(headers?: Record<string, string>): void;
  answer(): void;
  fail(error: unknown): void;
}

/** Puts the layers over the real meter and a model that does only what the test, or its `script`, tells it to. */
export function modelUnder(...layers: Layer[]) {
  const model = {
    sent: [] as Sent[],
    script: (_request: Sent): unknown => undefined,
    /** How long a request takes to end once it is aborted. */
    hangUpMs: 0,
    labels: () => model.sent.map(({ label }) => label),
    times: () => model.sent.map(({ at }) => at),
    of: (label: string) => model.sent.filter((request) => request.label === label),
    ask(label = '', changes = {}) {
      const own = newJob(changes);
      const end = follow(stack(...layers, meter('answered'))(own.job, (job) => send(label, job)));
      return { ...own, end };
    },
    /** Asks with the labels a1, a2 and so on. */
    askMany: (count: number, changes = {}, prefix = 'a') =>
      Array.from({ length: count }, (_, index) => model.ask(`${prefix}${index + 1}`, changes)),
  };
  const send = (label: string, job: PoolJob) =>
    new Promise<string>((resolve, fail) => {
      const hangUp = () => fail(job.signal.reason);
      job.signal.addEventListener('abort', () => (model.hangUpMs ? setTimeout(hangUp, model.hangUpMs) : hangUp()));
      const begin = (headers = {}) => {
        job.onResponse?.({ ok: true, headers: new Headers(headers) } as Response);
        job.onBegin?.();
      };
      const number = model.of(label).length + 1;
      const answer = () => {
        begin();
        job.onUsage?.(USAGE);
        resolve(`answer ${number}`);
      };
      const request = { label, job, at: performance.now(), begin, answer, fail };
      model.sent.push(request);
      // A response never comes in the tick in which its request left.
      setTimeout(() => model.script(request));
    });
  return model;
}
