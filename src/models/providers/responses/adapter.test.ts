import { describe, expect, test } from 'vitest';
import type { Responses } from '../../../../test/stand-ins/responses.ts';
import { partsOf, unsupported } from '../../../../test/stand-ins/responses-rules.ts';
import { adapterOn, JPEG } from '../../../../test/support/adapter.ts';

const LUNA = 'gpt-6-luna';
const roll = { name: 'roll_dice', input: { count: 2, sides: 6 } };
const tools = [{ name: 'roll_dice', description: 'Rolls.', schema: { type: 'object', properties: {} } }];
const { signal } = new AbortController();

const afterTools = (reply) => ({
  tools,
  rounds: [{ reply, response: [{ callId: reply.toolCalls[0].id, text: '7' }] }],
});

/** Its requests are marked for the cache. */
async function adapter(name = LUNA, env = {}) {
  const own = await adapterOn('openai', { PIECEMIND_MODELS: `openai/${name}`, ...env });
  const model = own.model as unknown as Responses;
  return {
    ...own,
    model,
    ask: (changes = {}, asked = name) => own.ask({ cache: true, ...changes }, asked),
    warm: () => own.warm({ cache: true }),
    sent: (path: string) => model.requests.filter(({ route }) => route.endsWith(path)),
  };
}

describe('reasoning', () => {
  test.each([
    [LUNA, 'max', 'original', true],
    ['gpt-5.6-terra', 'max', 'original', true],
    ['gpt-5.5', 'xhigh', 'original', false],
    ['gpt-5.2', 'xhigh', 'high', false],
    ['o3', 'high', 'high', false],
    ['gpt-5-chat-latest', undefined, 'high', false],
    ['gpt-4.1', undefined, 'high', false],
  ])('%s is sent effort %s and detail %s, and thinks aloud only if it cannot reason', async (name, ...expected) => {
    const { model, ask, traits } = await adapter(name, { PIECEMIND_EFFORT: 'max' });
    const { thinksAloud, minCachedTokens } = (await traits()) ?? expect.fail();
    const { thinking } = await ask();
    const { body } = model.calls[0];
    expect([body.reasoning?.effort, body.input[1].content[0].detail, minCachedTokens !== null]).toEqual(expected);
    const reasons = expected[0] !== undefined;
    expect([thinksAloud, thinking.includes('Scripted thinking')]).toEqual([!reasons, reasons]);
  });

  test.each([
    ['gpt-5.2-chat-latest', 'high', 'medium'],
    ['gpt-5-pro', 'low', undefined],
  ])('%s turns down effort %s, and gets %s from then on', async (name, PIECEMIND_EFFORT, effort) => {
    const { model, ask, traits } = await adapter(name, { PIECEMIND_EFFORT });
    await ask().then(() => ask());
    expect(model.violations.splice(0)).toHaveLength(1);
    expect(model.calls.map(({ body }) => body.reasoning)).toEqual(Array(2).fill({ effort, summary: 'auto' }));
    expect((await traits())?.thinksAloud).toBe(false);
  });

  test('a model of unknown name is taken for a reasoner once it has reasoned', async () => {
    const { model, ask, traits } = await adapter('renamed-by-a-proxy');
    model.script = ({ round }) => round === 0 && { tools: [roll] };
    expect((await traits())?.thinksAloud).toBe(true);
    const reply = await ask({ tools });
    expect((await traits())?.thinksAloud).toBe(false);
    expect((await ask(afterTools(reply))).thinking).toContain('Scripted thinking');
  });

  test('reasoning that led to nothing is not sent back with the reminder', async () => {
    const { model, ask } = await adapter();
    model.script = () => ({ text: '' });
    await ask({ rounds: [{ reply: await ask(), response: 'Name a move.' }] });
    expect(model.calls[1].body.input.map(({ role }) => role)).toEqual(['developer', 'user', 'user']);
  });

  test('reasoning that a gateway cannot decrypt is left out, and the piece plays on', async () => {
    const { model, ask } = await adapter();
    model.script = ({ round }) => round === 0 && { tools: [roll] };
    const message = 'The encrypted content could not be verified.';
    model.turnsDown = ({ input }) => input.some((item) => item.encrypted_content) && { status: 400, message };
    expect((await ask(afterTools(await ask({ tools })))).text).toContain('MOVE');
  });

  test('summaries and commentary stream as paragraphs, and are no part of the answer', async () => {
    const { model, ask, heard } = await adapter();
    model.script = () => ({ thinking: 'One.\n\nTwo.', commentary: 'MOVE: tempting', text: 'MOVE: chosen' });
    expect(await ask()).toMatchObject({ thinking: 'One.\n\nTwo.\n\nMOVE: tempting', text: 'MOVE: chosen' });
    expect(heard.text).toBe('One.\n\nTwo.\n\nMOVE: tempting\n\nMOVE: chosen');
  });
});

describe('an option that is turned down', () => {
  const OPTIONS = {
    'reasoning.summary': (body) => body.reasoning?.summary,
    'reasoning.effort': (body) => body.reasoning?.effort,
    include: (body) => body.include,
    max_output_tokens: (body) => body.max_output_tokens,
    prompt_cache_key: (body) => body.prompt_cache_key,
    prompt_cache_options: (body) => body.prompt_cache_options,
    prompt_cache_breakpoint: (body) => body.input.flatMap(partsOf).some((part) => part.prompt_cache_breakpoint),
    'input[1].content[0].detail': (body) => body.input[1].content[0].detail === 'original',
  };
  const missingFrom = ({ body }) => Object.keys(OPTIONS).filter((name) => !OPTIONS[name](body));

  test.each(Object.keys(OPTIONS))('%s is dropped alone, once, and for that model only', async (name) => {
    for (const refusal of [unsupported(name), { status: 400, raw: { detail: `Unknown parameter: '${name}'.` } }]) {
      const { model, ask, sent } = await adapter();
      model.turnsDown = (body) => body.model === LUNA && OPTIONS[name](body) && refusal;
      await Promise.all([ask(), ask(), ask()]);
      const before = sent('/responses').length;
      await ask().then(() => ask({}, 'gpt-6.1-sol'));
      expect(model.calls.map(missingFrom)).toEqual([[name], [name], [name], [name], []]);
      expect(sent('/responses')).toHaveLength(before + 2);
    }
  });

  test('an organisation that may not have summaries keeps its effort, and its model does not think twice', async () => {
    const { model, provider, ask } = await adapter();
    const message = 'Your organization must be verified to generate reasoning summaries.';
    model.turnsDown = (body) => body.reasoning.summary && { status: 400, message };
    expect([(await ask()).thinking, missingFrom(model.calls[0])]).toEqual(['', ['reasoning.summary']]);
    expect((await provider.traits(LUNA)).thinksAloud).toBe(false);
  });

  test('is kept if dropping it did not help', async () => {
    const { model, ask } = await adapter();
    model.turnsDown = () => ({ status: 400, message: 'Bad input near reasoning.effort' });
    await expect(ask()).rejects.toMatchObject({ kind: 'rejected' });
    model.turnsDown = () => false;
    await ask();
    expect(missingFrom(model.calls[0])).toEqual([]);
  });
});

describe('a response that goes wrong', () => {
  const failed = (code, message = '') => ({
    events: [{ type: 'response.failed', response: { status: 'failed', error: { code, message } } }],
  });
  const limit = { code: 'rate_limit_exceeded', message: 'Please try again in 1.5s.' };

  test.each([
    [{ refusal: null }, { kind: 'refusal' }],
    [{ text: '', stop: 'max_tokens' }, { kind: 'cut-off' }],
    [{ text: '', tools: [roll], cut: 'no-last-event' }, { kind: 'down' }],
    [failed('server_error'), { kind: 'down' }],
    [failed('bio_policy'), { kind: 'refusal' }],
    [failed('invalid_prompt', 'Flagged as violating our usage policy.'), { kind: 'refusal' }],
    [failed('image_parse_error'), { kind: 'rejected' }],
    [failed('context_length_exceeded'), { kind: 'rejected' }],
    [{ events: [{ type: 'response.failed', response: {} }] }, { kind: 'down' }],
    [{ events: [{ type: 'error', ...limit }] }, { kind: 'limited', retryAfterMs: 1500 }],
    [{ events: [{ type: 'error', error: { type: 'insufficient_quota' } }] }, { kind: 'credit' }],
  ])('%j is the fault %j', async (plan: any, fault) => {
    const { model, ask } = await adapter();
    model.script = () => plan;
    await expect(ask()).rejects.toMatchObject(fault);
  });

  test('only after its last event is whole', async () => {
    const { model, ask } = await adapter();
    model.script = () => ({ text: 'MOVE: e10', dropsAtEnd: true });
    expect((await ask()).text).toBe('MOVE: e10');
  });

  test('is still counted', async () => {
    const { model, ask, heard } = await adapter();
    model.script = () => ({ stop: 'max_tokens' });
    await expect(ask()).rejects.toThrow('ran out of room');
    expect(heard.usage).toMatchObject({ input: model.calls[0].usage.input_tokens, output: 200 });
  });
});

describe('the cache', () => {
  test('without prewarm a warm-up buys the least output, and without breakpoints there is none', async () => {
    const { model, provider, warm } = await adapter();
    model.turnsDown = (body) => body.prompt_cache_options.prewarm && unsupported('prompt_cache_options.prewarm');
    await warm();
    expect([model.warmUps[0].usage.output_tokens, (await provider.traits(LUNA)).minCachedTokens]).toEqual([16, 1024]);
    model.turnsDown = (body) =>
      body.input[0].content[0].prompt_cache_breakpoint && unsupported('prompt_cache_breakpoint');
    await warm();
    expect((await provider.traits(LUNA)).minCachedTokens).toBeNull();
  });
});

describe('files', () => {
  test('a photo is uploaded for an hour, referred to by its id, and deleted', async () => {
    const { model, provider, ask, sent } = await adapter();
    const fileId = (await provider.files?.upload(JPEG, signal)) ?? '';
    expect(model.files.get(fileId)?.expiresAt).toBe(3600);
    await ask({ fileId });
    expect(model.calls[0].images).toEqual([JPEG]);
    expect(sent('/responses').at(-1)?.body).not.toContain('base64');
    await provider.files?.delete(fileId, signal);
    await provider.files?.delete(fileId, signal);
    expect(model.files.size).toBe(0);
  });

  test('an expired file is taken for neither an unknown model nor a missing API', async () => {
    const { model, provider, ask, warm, sent } = await adapter();
    const fileId = await provider.files?.upload(JPEG, signal);
    model.now = 3600;
    await expect(ask({ fileId })).rejects.toMatchObject({ kind: 'no-file' });
    await warm().then(() => ask());
    expect([sent('/completions'), provider.files]).toEqual([[], expect.anything()]);
  });

  test.each([{ hasFiles: false }, { noResponses: { status: 404 } }])('with %j nothing is stored', async (server) => {
    const { model, provider, ask } = await adapter();
    Object.assign(model, server);
    await expect(provider.files?.upload(JPEG, signal)).rejects.toMatchObject({ kind: 'rejected' });
    expect([provider.files, model.files.size]).toEqual([undefined, 0]);
    expect((await ask({ fileId: 'file-stale' })).text).toContain('MOVE');
    expect(JSON.stringify(model.requests)).not.toContain('file-stale');
  });
});

describe('a base URL with only chat completions', () => {
  test.each([
    { status: 404, raw: { detail: 'Not Found' } },
    { status: 404, message: 'Invalid URL (POST /v1/responses)' },
    { status: 404, message: 'File Not Found' },
    { status: 405 },
    { status: 501 },
    { status: 500, message: 'not implemented' },
    { status: 400, message: 'This model does not support the Responses API.' },
    { status: 200, raw: { error: 'Unexpected endpoint or method.' } },
    { status: 200, raw: { error: 'Nothing here.' } },
  ])('is found from %j by several calls at once, and remembered', async (noResponses) => {
    const { model, provider, ask, sent } = await adapter();
    model.noResponses = noResponses;
    const replies = await Promise.all(Array.from({ length: 4 }, () => ask()));
    expect(replies.filter(({ text }) => text.includes('MOVE'))).toHaveLength(4);
    const tried = sent('/responses').length;
    await ask({ fileId: 'file-stale' });
    expect([sent('/responses').length, provider.files]).toEqual([tried, undefined]);
    expect(model.chat.calls[4].images).toEqual([JPEG]);
  });

  test.each([undefined, { status: 404, code: 'model_not_found' }, { status: 404 }])(
    'is not inferred from an unknown model that is answered with %j',
    async (noResponses) => {
      const { model, provider, ask } = await adapter();
      model.noResponses = noResponses;
      await expect(ask({}, 'gpt-99')).rejects.toMatchObject({ kind: 'unknown-model' });
      expect(provider.files).toBeDefined();
    },
  );

  test('is forgotten if chat turns the call away too', async () => {
    const { model, ask } = await adapter();
    model.noResponses = { status: 404 };
    model.chat.script = () => ({ error: { status: 400 } });
    await expect(ask()).rejects.toMatchObject({ kind: 'rejected' });
    model.noResponses = undefined;
    expect((await ask()).thinking).toContain('Scripted thinking');
  });

  test('is not what a stray 404 means once the Responses API has answered', async () => {
    const { model, ask, sent } = await adapter();
    await ask();
    model.noResponses = { status: 404 };
    await expect(ask()).rejects.toMatchObject({ kind: 'down' });
    expect(sent('/completions')).toEqual([]);
  });
});
