import { expect, test } from 'vitest';
import { playOnce } from '../support/play-once.ts';

test('an error event after HTTP 200 is a failure', async () => {
  const { answer, calls } = await playOnce('anthropic', { cut: 'error', text: 'MOVE: e1' });
  expect([answer.text, calls.length]).toEqual(['ant steps forward', 2]);
});

test.each(['anthropic', 'vllm'])(
  'on %s a stream that just ends is not whole, but one that lacks only its last event is',
  async (provider) => {
    expect((await playOnce(provider, { cut: 'end', text: 'MOVE: e1' })).answer.text).toBe('ant steps forward');
    expect((await playOnce(provider, { cut: 'no-last-event', text: 'MOVE: e10' })).answer.text).toBe('e10');
  },
);

test.each([{ cut: 'error' }, { stop: 'error' }])('an error chunk is not a normal stop: %j', async (plan) => {
  const { answer, calls } = await playOnce('openrouter', { ...plan, text: 'MOVE: e1' });
  expect([answer.text, calls.length]).toEqual(['ant steps forward', 2]);
});
