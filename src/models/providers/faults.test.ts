// What each adapter makes of an error, and of a stream that ends badly.
import { describe, expect, test } from 'vitest';
import { adapterOn, PROMPT } from '../../../test/support/adapter.ts';
import { isPassing } from '../faults.ts';

const CUT = 'MOVE: e1';

function routed(status: number, metadata: object, headers = {}) {
  return { status, headers, raw: { error: { code: status, message: 'Provider returned error', metadata } } };
}

function overQuota(quotaId: string, limit: number, retryDelay: string) {
  const message = `You exceeded your current quota, please check your plan and billing details. limit: ${limit}, model: m`;
  const details = [{ violations: [{ quotaId }] }, { retryDelay }];
  return { status: 429, raw: [{ error: { code: 429, message, status: 'RESOURCE_EXHAUSTED', details } }] };
}

async function faultOn(provider: string, plan) {
  const { model, faultOf, heard } = await adapterOn(provider);
  model.script = () => ({ text: CUT, ...plan });
  const fault = await faultOf();
  // Neither an adapter nor its SDK tries again.
  expect(model.calls).toHaveLength(1);
  return Object.assign(fault, { usage: heard.usage });
}

describe.each(['anthropic', 'openai', 'gemini'])('on %s', (provider) => {
  test.each([
    ...[500, 502, 504, 529].map((status) => ({ error: { status } })),
    ...['drop', 'error', 'end'].map((cut) => ({ cut })),
  ])('%j is an outage and no move', async (plan) => {
    expect((await faultOn(provider, plan)).kind).toBe('down');
  });

  test('retry-after is read', async () => {
    const fault = await faultOn(provider, { error: { status: 503, headers: { 'retry-after': '7' } } });
    expect(fault).toMatchObject({ retryAfterMs: 7000, problem: expect.stringContaining('had a fault on its side') });
  });

  test.each([
    [{ stop: 'max_tokens' }, 'cut-off', /ran out of room/],
    [{ refusal: 'general_harms' }, 'refusal', /refused.*\((general harms|content filter)\)/],
  ])('a reply that ends with %j is no move', async (plan, kind, told) => {
    expect(await faultOn(provider, plan)).toMatchObject({ kind, message: expect.stringMatching(told) });
  });
});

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
])('on %s, %j is an outage and no move', async (provider, plan) => {
  expect((await faultOn(provider, plan)).kind).toBe('down');
});

test.each([
  ['anthropic', { cut: 'no-last-event' }],
  ['vllm', { cut: 'no-last-event' }],
  ['vllm', { stop: 'eos' }],
])('on %s a stream that ends with %j is whole', async (provider, plan: any) => {
  const { model, ask } = await adapterOn(provider);
  model.script = () => ({ text: 'MOVE: e10', ...plan });
  expect((await ask()).text).toBe('MOVE: e10');
});

test.each([
  ['anthropic', { status: 401, type: 'authentication_error' }, /correct ANTHROPIC_API_KEY/],
  ['anthropic', { status: 404, type: 'not_found_error' }, /no model called claude-sonnet-5-5/],
  ['anthropic', { status: 400, message: 'Your credit balance is too low to access the API' }, /out of credit/],
  ['anthropic', { status: 400, message: 'You have reached your specified API usage limits' }, /spending cap/],
  ['anthropic', { status: 429, type: 'rate_limit_error', code: 'enforced_spend_limit_reached' }, /spending cap/],
  ['anthropic', { status: 402, type: 'billing_error' }, /out of credit/],
  ['openai', { status: 429, code: 'insufficient_quota' }, /out of credit/],
  ['openai', { status: 429, message: 'Request too large for gpt-6 on tokens per min (TPM)' }, /Shorten the rules/],
  ['gemini', overQuota('RequestsPerMonthPerProject', 20, '26s'), /used up this month's quota/],
  ['openrouter', { status: 402 }, /out of credit/],
  ['openrouter', { status: 403, message: 'Key limit exceeded (total limit)' }, /spending cap/],
  ['openrouter', routed(402, { reason: 'weight_exceeds_budget' }), /out of credit/],
  ['openrouter', { status: 429, message: 'Rate limit exceeded: free-models-per-day' }, /today's quota/],
  ['openrouter', { status: 404, message: 'No endpoints found that support tool use.' }, /Turn dice and zoom off/],
  ['openrouter', { status: 403, message: 'This model requires moderation. Your input was flagged' }, /refused/],
  ['openrouter', routed(400, { raw: '{"error":{"message":"prompt is too long"}}' }), /longer context/],
  ['openrouter', routed(400, { raw: '{"error":{"message":"Region is closed"}}' }), /Region is closed/],
  ['gemini', overQuota('RequestsPerDayPerProjectPerModel', 20, '26s'), /used up today's quota for gemini-2.5-flash/],
  ['gemini', overQuota('RequestsPerDayPerProjectPerModel', 0, '26s'), /no quota for gemini-2.5-flash.*billing/],
  ['gemini', { status: 429, message: 'Your prepayment credits are depleted.' }, /out of credit/],
  ['llamacpp', { status: 500, message: 'tools param requires --jinja flag' }, /cannot use tools/],
  ['llamacpp', { status: 400, message: '"auto" tool choice requires --enable-auto-tool-choice' }, /cannot use tools/],
  ['gemini', { status: 400, message: 'API key not valid.' }, /correct GEMINI_API_KEY/],
  ['llamacpp', { status: 400, message: 'the request exceeds the available context size' }, /longer context/],
  ['gemini', { status: 400, message: 'User location is not supported' }, /User location is not supported/],
  [
    'llamacpp',
    { status: 500, message: 'image input is not supported - hint: you may need to provide the mmproj' },
    /cannot see images/,
  ],
  ['openrouter', { status: 404, message: 'No endpoints found that support image input' }, /cannot see images/],
  [
    'vllm',
    { status: 400, raw: { object: 'error', message: 'Qwen/Qwen3-8B is not a multimodal model' } },
    /cannot see images/,
  ],
])('%s %j is not worth another try', async (provider, error, advice) => {
  const fault = await faultOn(provider, { error });
  expect([fault.message, isPassing(fault)]).toEqual([expect.stringMatching(advice), false]);
});

test.each([
  ['gemini', overQuota('RequestsPerMinutePerProjectPerModel', 10, '80s'), 80_000],
  ['openrouter', routed(402, { reason: 'in_flight_budget_exhausted' }, { 'retry-after': '120' }), 5000],
])('%s %j is a limit of %i ms', async (provider, error, retryAfterMs) => {
  expect(await faultOn(provider, { error })).toMatchObject({ kind: 'limited', retryAfterMs });
});

test.each([
  ['gemini', { stop: 'content_filter: PROHIBITED_CONTENT' }, 'refused to answer (prohibited content)'],
  ['gemini', { stop: 'content_filter: OTHER' }, 'refused to answer (other)'],
  ['gemini', { stop: 'RECITATION' }, 'refused to answer (recitation)'],
  ['openrouter', { stop: 'error', nativeStop: 'SAFETY' }, 'refused to answer (safety)'],
  ['openrouter', { stop: 'stop', nativeStop: 'refusal' }, 'refused to answer.'],
  ['openrouter', { stop: 'tool_calls', nativeStop: 'max_tokens' }, 'ran out of room'],
  ['openrouter', { stop: 'length', thenError: true }, 'ran out of room'],
  ['vllm', { stop: 'model_length' }, 'ran out of room'],
  ['ollama', { stop: 'max_tokens' }, 'ran out of room'],
])('%s ending with %j is not worth another try, and its tokens are counted', async (provider, plan, told) => {
  const fault = await faultOn(provider, plan);
  expect([fault.message, isPassing(fault), fault.usage.output]).toEqual([expect.stringContaining(told), false, 200]);
});

test.each([
  ['Region is closed', ' ("Region is closed")'],
  ['Bad input: betray the queen at dawn', ''],
  ['Bad header stand-in-openai-key', ''],
])('the error %j is quoted unless it echoes a key or an instruction', async (message, quote) => {
  const { model, faultOf } = await adapterOn('openrouter');
  model.script = () => ({ error: { status: 400, message } });
  const { problem } = await faultOf({ prompt: { ...PROMPT, own: 'Now betray the queen at dawn.' } });
  expect(problem).toBe(`OpenRouter rejected the request${quote}.`);
});
