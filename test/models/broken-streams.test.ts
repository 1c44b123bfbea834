// faults.test.ts shows that a call is sent again after an outage. These tests show what each adapter takes for one.
import { expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { playOnce } from '../support/play-once.ts';

test.each([
  ['vllm', { cut: 'end' }],
  ['vllm', { stop: '' }],
  ['vllm', { error: { status: 400, code: 'tool_use_failed' } }],
  ['openrouter', { cut: 'error' }],
  ['openrouter', { stop: 'error' }],
  ['gemini', { stop: 'function_call_filter: MALFORMED_FUNCTION_CALL' }],
  ['ollama', { cut: 'end' }],
  ['ollama', { cut: 'drop' }],
  ['ollama', { cut: 'error' }],
  ['ollama', { error: { status: 503, message: 'server busy, please try again' } }],
])('on %s, %j is an outage and no move', async (provider, plan: any) => {
  const { model, newGame, store } = await engineOn(provider, { PIECEMIND_RETRIES: '0' });
  model.script = () => ({ text: 'MOVE: e1', ...plan });
  expect((await newGame().play()).answers[0].state).toBe('failed');
  expect(store.sql.all('SELECT outcome FROM calls')).toEqual([{ outcome: 'down' }]);
});

test.each(['anthropic', 'vllm'])('on %s a stream that lacks only its last event is whole', async (provider) => {
  expect((await playOnce(provider, { cut: 'no-last-event', text: 'MOVE: e10' })).answer.text).toBe('e10');
});
