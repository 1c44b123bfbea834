import { describe, expect, test, vi } from 'vitest';
import {
  CANCELLED,
  elapse,
  modelUnder,
  SETUP,
  type Sent,
  SPARE,
  USAGE,
  useFakeClock,
  WITH_PHOTO,
} from '../../../../test/stand-ins/pool.ts';
import { RateLimits } from '../../../../test/stand-ins/rate-limits.ts';
import { creditFault, downFault, limitedFault } from '../../faults.ts';
import { Delays } from '../delays.ts';
import { RateLimiter } from './rate-limiter.ts';
import { uploadQueue } from './upload-queue.ts';

useFakeClock();

const PATIENCE_MS = 10_000;
const answer = (request: Sent) => request.answer();
const refuse = (namedMs: number) => (request: Sent) => {
  request.job.onResponse(new Response(null, { status: 429 }));
  request.fail(limitedFault(SETUP, namedMs));
};
/** One request a second. */
const left = (remaining: number) => ({
  'anthropic-ratelimit-requests-limit': '60',
  'anthropic-ratelimit-requests-remaining': `${remaining}`,
});

function start() {
  const delays = new Delays();
  return Object.assign(modelUnder(new RateLimiter(PATIENCE_MS, delays).layer, uploadQueue()), { delays });
}

/** The first call, which is labelled `first`, has just been refused. */
async function refused(namedMs: number, changes = {}) {
  const model = start();
  const first = model.ask('first', changes);
  await elapse();
  refuse(namedMs)(model.sent[0]);
  await elapse();
  return { model, first };
}

/** The first call has just begun, and its headers say how many requests are left. */
async function withLeft(remaining: number) {
  const model = start();
  model.ask('first');
  await elapse();
  model.sent[0].begin(left(remaining));
  return model;
}

describe('by the headers', () => {
  test('calls that there is no room for are held back, and go as the allowance refills', async () => {
    const model = await withLeft(2);
    model.askMany(4);
    await elapse(5000);
    expect(model.times()).toEqual([0, 0, 0, 1000, 2000]);
  });

  test('calls in flight count against what the headers say is left', async () => {
    const model = start();
    model.askMany(6);
    await elapse();
    model.sent[0].begin(left(3));
    model.ask('next');
    await elapse(5000);
    expect(model.of('next')[0].at).toBe(3000);
  });

  test('a waiting call goes as soon as a response shows room', async () => {
    const model = await withLeft(1);
    model.askMany(2);
    await elapse(200);
    model.sent[1].begin(left(30));
    await elapse();
    expect(model.times()).toEqual([0, 0, 200]);
  });

  test('a call is expected to use as many tokens as the last', async () => {
    const model = start();
    model.ask();
    await elapse();
    model.sent[0].begin({ 'x-ratelimit-limit-tokens': '30000', 'x-ratelimit-remaining-tokens': '0' });
    model.sent[0].job.onUsage(USAGE);
    model.ask();
    await elapse(5000);
    expect(model.times()).toEqual([0, 2000]);
  });

  test('a call that its job refuses uses up nothing, and its fault reaches no other call', async () => {
    const model = await withLeft(0);
    const fault = creditFault(SETUP);
    const onSend = () => {
      throw fault;
    };
    const stopped = model.askMany(5, { onSend, request: WITH_PHOTO });
    model.ask('next', { request: WITH_PHOTO });
    await elapse(1010);
    expect(stopped.map(({ end }) => end.error)).toEqual(Array(5).fill(fault));
    expect(model.labels()).toEqual(['first', 'next']);
  });
});

describe('after a refusal', () => {
  test('the call is sent again after the named wait, which is off the clock and told to its game', async () => {
    const { model, first } = await refused(8000);
    model.script = answer;
    await elapse(1000);
    expect(model.delays.of(1)).toBe('Anthropic is limiting how fast it can be asked. Waiting about 10 s.');
    await elapse(8000);
    expect([model.times(), first.told.offClockMs, model.delays.of(1)]).toEqual([[0, 8400], 8400, '']);
    expect([first.end.value, first.outcomes()]).toEqual(['answer 2', ['limited', 'answered']]);
  });

  test('games take turns, and a call that is refused again keeps its place', async () => {
    const { model } = await refused(1000);
    model.askMany(3);
    model.ask('small', { gameId: 2 });
    model.script = (request) => (request === model.sent[1] ? refuse(1000) : answer)(request);
    await elapse(10_000);
    expect(model.labels()).toEqual(['first', 'first', 'small', 'first', 'a1', 'a2', 'a3']);
  });

  test('a call that has been refused three times is no longer sent in a probe', async () => {
    const { model } = await refused(30_000);
    model.askMany(2);
    model.script = refuse(30_000);
    await elapse(100_000);
    expect(model.labels()).toEqual(['first', 'first', 'a1', 'first', 'a1', 'first']);
  });

  test('once the limit has lifted, the waiting calls go with no more waits', async () => {
    const { model } = await refused(4000);
    model.askMany(30);
    model.script = ({ begin }) => begin();
    await elapse(4300);
    expect(model.sent).toHaveLength(32);
  });

  test('a call that its job refuses leaves its place in the batch to the next', async () => {
    const { model } = await refused(1000);
    const onSend = () => {
      throw new Error('Over budget');
    };
    model.askMany(3, { onSend });
    model.ask('next');
    await elapse(1050);
    expect(model.labels()).toEqual(['first', 'first', 'next']);
  });

  test('a call that was waiting to upload goes back in line, and its job hears of no request', async () => {
    const model = start();
    const fourth = model.askMany(4, { request: WITH_PHOTO })[3];
    await elapse();
    refuse(2000)(model.sent[0]);
    await elapse();
    model.sent[1].job.onUploaded();
    await elapse(100);
    const before = model.of('a4').length;
    model.script = answer;
    await elapse(5000);
    expect([before, fourth.outcomes()]).toEqual([0, ['answered']]);
  });

  test('a cancelled call leaves the line, and no timer keeps the process alive', async () => {
    const { first } = await refused(50_000);
    first.cancel();
    await elapse();
    expect([first.end.error, vi.getTimerCount()]).toEqual([CANCELLED, 0]);
  });

  test('the layers below are told of a limit for a minute, or while the headers show no room', async () => {
    const { model } = await refused(1000);
    const { isLimited } = model.sent[0].job;
    await elapse(59_000);
    expect(isLimited()).toBe(true);
    await elapse(1000);
    expect(isLimited()).toBe(false);
    model.sent[1].begin(left(0));
    expect(isLimited()).toBe(true);
  });
});

describe('a call fails', () => {
  test.each([creditFault(SETUP), limitedFault(SETUP, 3_600_000)])('with all that wait: $problem', async (fault) => {
    const { model } = await refused(1000);
    const asked = model.askMany(10);
    model.script = ({ fail }) => fail(fault);
    await elapse(1060);
    expect([asked.map(({ end }) => end.error), model.sent.length]).toEqual([Array(10).fill(fault), 3]);
  });

  test('alone, for a fault that is no limit', async () => {
    const { model, first } = await refused(1000);
    const asked = model.askMany(4);
    model.script = (request) =>
      request.label === 'first' ? request.fail(downFault(SETUP, 'is down')) : answer(request);
    await elapse(5000);
    expect([first.end.error.kind, asked.map(({ end }) => end.value)]).toEqual(['down', Array(4).fill('answer 1')]);
  });

  test('for a refusal that names no wait, unless a call got through in the last minute', async () => {
    expect((await refused(0)).first.end.error.kind).toBe('limited');
    const model = await withLeft(60);
    model.script = (request) => (model.of(request.label).length === 1 ? refuse(0) : answer)(request);
    const soon = model.ask('soon');
    await elapse(62_000);
    const late = model.ask('late');
    await elapse(5000);
    expect([soon.end.value, late.end.error.kind]).toEqual(['answer 2', 'limited']);
  });

  test('at once if it has a fallback and would wait over 15 s, while calls with none wait on', async () => {
    const { model, first } = await refused(20_000, { fallback: SPARE });
    const patient = model.ask('patient');
    model.script = answer;
    await elapse(22_000);
    expect([first.end.at, first.end.error.kind, patient.end.value]).toEqual([0, 'limited', 'answer 1']);
    const short = await refused(14_000, { fallback: SPARE });
    expect(short.first.end).toEqual({});
  });

  test('with all that wait, when the provider has refused everything for longer than its patience', async () => {
    const { model, first } = await refused(1000);
    const asked = model.askMany(20);
    model.script = refuse(1000);
    await elapse(PATIENCE_MS - 100);
    expect(first.end).toEqual({});
    await elapse(4000);
    expect([first, ...asked].map(({ end }) => end.error?.kind)).toEqual(Array(21).fill('limited'));
  });

  test('alone, when it is refused for longer than its patience while others get through', async () => {
    const { model, first } = await refused(4000);
    const asked = model.askMany(20);
    model.script = (request) => (request.label === 'first' ? refuse(4000) : answer)(request);
    await elapse(100_000);
    expect([first.end.error.kind, asked.filter(({ end }) => end.value).length]).toEqual(['limited', 20]);
  });

  test('only at its fourth refusal, however long the waits', async () => {
    const { model, first } = await refused(30_000);
    model.script = refuse(30_000);
    await elapse(200_000);
    expect([model.sent.length, first.end.error.kind]).toEqual([4, 'limited']);
  });
});

test.each(['wait', 'nothing'] as const)(
  'under a limit of two calls a second that tells %s, a turn is played at nearly that rate, with few refusals',
  async (tells) => {
    const model = start();
    const limits = new RateLimits({ requestsASecond: 2, tells });
    model.script = (request) => {
      const refusal = limits.admit('anthropic', {}, 0, {});
      return refusal ? refuse(Number(refusal.headers['retry-after'] ?? 0) * 1000)(request) : answer(request);
    };
    const asked = model.askMany(32);
    await elapse(18_000);
    expect(asked.filter(({ end }) => end.value)).toHaveLength(32);
    expect(Math.max(...asked.map(({ outcomes }) => outcomes().length - 1))).toBeLessThanOrEqual(3);
    expect(limits.refused.length).toBeLessThanOrEqual(40);
  },
);
