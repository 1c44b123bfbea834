import { getEventListeners } from 'node:events';
import { expect, test, vi } from 'vitest';
import {
  CANCELLED,
  elapse,
  follow,
  newJob,
  SETUP,
  sleepMachine,
  useFakeClock,
  WITH_PHOTO,
} from '../../../test/stand-ins/pool.ts';
import { underClocks } from './clocks.ts';

useFakeClock();

const CLOCKS = { firstByteMs: 60_000, silenceMs: 20_000, pieceMs: 1 };

/** Like the SDKs, the adapter here ends an aborted stream as if it were whole. */
function start(changes = {}, status = 200) {
  const server = { stream: undefined as any, body: '' };
  vi.stubGlobal('fetch', async (_, { body }) => {
    server.body = await new Response(body).text();
    return new Response(new ReadableStream({ start: (stream) => void Object.assign(server, { stream }) }), { status });
  });
  const { job, cancel } = newJob(changes);
  const call = underClocks(CLOCKS, job, async ({ fetch, onText }) => {
    const response = await fetch('http://127.0.0.1/', { body: `[${WITH_PHOTO.photos[0].placeholder}]` });
    try {
      for await (const chunk of response.body) onText(Buffer.from(chunk).toString());
    } catch {}
    return 'whole';
  });
  const write = async (afterMs: number, text = '.') => {
    await elapse(afterMs);
    server.stream.enqueue(Buffer.from(text));
    await elapse();
  };
  return { job, server, write, cancel, end: follow(call) };
}

test.each([1, 4])('headers alone do not stop the first-byte clock, with a factor of %i', async (timeoutFactor) => {
  const { end } = start({ setup: { ...SETUP, timeoutFactor } });
  await elapse(300_000);
  expect(end).toMatchObject({
    at: 60_000 * timeoutFactor,
    error: { kind: 'down', problem: 'Anthropic did not begin to answer in time.' },
  });
});

test.each([
  ['anthropic', 20_000],
  ['a2a', 60_000],
])('on %s, every chunk restarts a silence clock of %i ms', async (api, silenceMs) => {
  const { end, write } = start({ setup: { ...SETUP, api } });
  for (const afterMs of [50_000, 19_000, 19_000]) await write(afterMs);
  await elapse(100_000);
  expect([end.at, end.error.problem]).toEqual([88_000 + silenceMs, expect.stringContaining('went silent')]);
});

test('a call has only a few seconds left when the machine wakes', async () => {
  const { end } = start();
  sleepMachine(3_600_000);
  await elapse(60_000);
  expect(end.at).toBe(11_000);
});

test('a cancelled call is not taken for a whole one', async () => {
  const { end, write, cancel } = start();
  await write(10, 'MOVE: e1');
  cancel();
  await elapse();
  expect([end.error, vi.getTimerCount()]).toEqual([CANCELLED, 0]);
});

test.each([
  [200, ['uploaded', 200, 'begun', 'a', 'begun', 'ab']],
  [429, ['uploaded', 429, 'a', 'ab']],
])('the photo is put in, the hooks hear of a %i as it comes, and nothing is left behind', async (status, heard) => {
  const events: unknown[] = [];
  const hooks = {
    onUploaded: () => events.push('uploaded'),
    onResponse: (response) => events.push(response.status),
    onBegin: () => events.push('begun'),
    onText: (text) => events.push(text),
  };
  const { job, server, end, write } = start({ ...hooks, request: WITH_PHOTO }, status);
  await write(10, 'a');
  await write(10, 'b');
  server.stream.close();
  await elapse();
  expect([end.value, server.body, events]).toEqual(['whole', `[${btoa('jpeg')}]`, heard]);
  expect([vi.getTimerCount(), getEventListeners(job.signal, 'abort')]).toEqual([0, []]);
});
