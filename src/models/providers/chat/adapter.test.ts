// What sets each server of chat completions apart.
import { describe, expect, test, vi } from 'vitest';
import { thinkingConfig } from '../../../../test/stand-ins/chat-rules.ts';
import { adapterOn, JPEG, PROMPT } from '../../../../test/support/adapter.ts';

const adapterAt = (provider: string, path: string) =>
  adapterOn(provider, (url) => ({ [`${provider.toUpperCase()}_BASE_URL`]: url + path }));
const adapterFor = (id: string, env = {}) => adapterOn(id.split('/')[0], { PIECEMIND_MODELS: id, ...env });

test.each(['gemini', 'openrouter', 'ollama', 'vllm', 'llamacpp'])(
  '%s gets the photo and only the fields that it takes',
  async (provider) => {
    const { model, ask, check, heard } = await adapterOn(provider);
    const text = expect.stringMatching(/^Scripted words.*MOVE: ant steps forward$/s);
    expect(await ask({ cache: true })).toMatchObject({ thinking: 'Scripted thinking of ant.', text });
    expect(model.calls[0].images).toEqual([JPEG]);
    const cacheRead = provider === 'ollama' ? 0 : 1000;
    expect(heard.usage).toEqual({ input: 3000 - cacheRead, cacheRead, cacheWrite: 0, output: 200 });
    expect((await check()).isListed).toBe(true);
  },
);

test("one provider's key never goes to another's server", async () => {
  vi.stubEnv('OPENAI_API_KEY', 'stand-in-ambient-key');
  const { model, ask } = await adapterOn('ollama');
  await ask().finally(vi.unstubAllEnvs);
  expect([...model.keysSeen]).toEqual(['Bearer unset']);
});

test.each([
  { status: 400, message: "Unsupported parameter: 'stream_options'" },
  { status: 422, raw: { message: { detail: [{ type: 'extra_forbidden', loc: ['body', 'stream_options'] }] } } },
])('an optional field that a compatible server turns down is left out from then on: %j', async (error) => {
  const { model, ask } = await adapterOn('vllm');
  model.script = ({ body }) => body.stream_options && { error };
  await ask().then(() => ask());
  expect(model.calls.map(({ body }) => 'stream_options' in body)).toEqual([true, false, false]);
});

describe('a base URL', () => {
  test.each([
    ['vllm', ''],
    ['vllm', '/v1/chat/completions'],
    ['llamacpp', '/'],
    ['gemini', ''],
    ['gemini', '/v1beta'],
    ['openrouter', ''],
    ['openrouter', '/api'],
  ])('of %s that ends in %j plays and passes the check, and is looked for only once', async (provider, path) => {
    const { model, ask } = await adapterAt(provider, path);
    await ask();
    model.missed = [];
    await ask();
    expect(model.missed).toEqual([]);
    expect((await (await adapterAt(provider, path)).check()).isListed).toBe(true);
  });

  test.each(['vllm', 'gemini', 'openrouter', 'ollama'])(
    'of %s that is wrong is blamed, and the model is not',
    async (provider) => {
      const { ask, check } = await adapterAt(provider, '/elsewhere');
      for (const call of [ask, check])
        await expect(call()).rejects.toThrow(`correct ${provider.toUpperCase()}_BASE_URL`);
    },
  );
});

describe('the check', () => {
  test.each([
    ['openrouter', { sees: false }, 'cannot see images'],
    ['llamacpp', { sees: false }, 'cannot see images'],
    ['ollama', { sees: false }, 'cannot see images'],
    ['openrouter', { creditLeft: 0 }, 'spending cap'],
    ['openrouter', { key: 'another' }, 'did not accept the key'],
    ['llamacpp', { key: 'another' }, 'did not accept the key'],
    ['ollama', { key: 'another' }, 'did not accept the key'],
  ])('fails on %s with %j, as a call would', async (provider, state, problem) => {
    const { model, check } = await adapterOn(provider);
    Object.assign(model, state);
    await expect(check()).rejects.toThrow(problem);
  });

  test('knows a route suffix from an unknown model, and buys nothing from a server with no list', async () => {
    const { model, check } = await adapterOn('openrouter');
    expect((await check('google/gemini-2.5-flash:nitro')).isListed).toBe(true);
    await expect(check('google/gemini-2.5-flash-typo')).rejects.toThrow('has no model called');
    model.listsModels = false;
    expect([await check(), model.calls]).toEqual([{ isListed: false }, []]);
  });

  test("heeds OpenAI's date for a model's end", async () => {
    const { model, check } = await adapterOn('openai');
    Object.assign(model, { shutdownDate: '2099-01-14' });
    expect(await check()).toEqual({ isListed: true, warnings: [expect.stringContaining('on 2099-01-14')] });
    Object.assign(model, { shutdownDate: '2020-01-14' });
    await expect(check()).rejects.toThrow('OpenAI has retired');
  });
});

describe('thinking', () => {
  test.each([
    ['gemini/gemini-2.0-flash', [true, true]],
    ['vllm/any', [true, false]],
    ['gemini/gemini-2.5-flash', [false, false]],
    ['openrouter/google/gemini-2.5-flash', [false, false]],
    ['ollama/qwen3-vl:8b', [false, false]],
    ['openrouter/anthropic/claude-sonnet-5.5', [false, false]],
  ])('aloud is invited only while no thinking channel has been seen, and never of Claude: %s', async (id, invited) => {
    const { ask, traits } = await adapterFor(id);
    const [before, , after] = [await traits(), await ask(), await traits()];
    expect([before?.thinksAloud, after?.thinksAloud]).toEqual(invited);
  });

  test.each(['reasoning', 'reasoning_content', 'parts'])('is read from %s', async (reasoningField) => {
    const { model, ask } = await adapterOn('vllm');
    const reply = { thinking: 'MOVE: tempting', text: 'MOVE: chosen' };
    model.script = () => ({ reasoningField, ...reply });
    expect(await ask()).toMatchObject(reply);
  });

  test.each([
    ['MOVE: tempting</think>MOVE: chosen', 'MOVE: chosen'],
    ['<think>MOVE: tempting</think>\nMOVE: chosen', 'MOVE: chosen'],
    ['MOVE: chosen\n<THINK>MOVE: tempting</THINK>', 'MOVE: chosen'],
    ['MOVE: tempting\n</think>', ''],
    ['<think>\nMOVE: tempting', ''],
  ])('is taken out of think tags: %j', async (written, text) => {
    const { model, ask } = await adapterOn('ollama');
    model.script = () => ({ thinking: '', text: written });
    expect(await ask()).toMatchObject({ thinking: 'MOVE: tempting', text });
  });

  test.each([
    ['gemini-2.5-flash', 'low', { thinking_budget: 1024 }],
    ['gemini-3-flash-preview', 'max', { thinking_level: 'high' }],
    ['gemini-flash-latest', 'medium', { thinking_level: 'medium' }],
    ['gemini-3-pro-preview', 'medium', {}],
  ])('of %s at effort %s is asked for, and kept apart from the answer', async (name, PIECEMIND_EFFORT, depth) => {
    const { model, ask } = await adapterFor(`gemini/${name}`, { PIECEMIND_EFFORT });
    const reply = { thinking: `${'Hm. '.repeat(50)}\nMOVE: tempting`, text: 'MOVE: chosen' };
    model.script = () => reply;
    expect(await ask()).toMatchObject(reply);
    expect(thinkingConfig(model.calls[0].body)).toEqual({ include_thoughts: true, ...depth });
  });
});

describe('OpenRouter', () => {
  const LONG = { ...PROMPT, system: 'Ants walk one step a turn. '.repeat(200) };

  test('a call on a new GPT that is not marked pays for no cache write', async () => {
    const { ask, heard } = await adapterFor('openrouter/openai/gpt-6-luna');
    await ask({ prompt: LONG });
    expect(heard.usage.cacheWrite).toBe(0);
  });

  test.each(['anthropic/claude-sonnet-5.5', 'openai/gpt-5.6-terra'])(
    'a warm-up writes the cache of %s, and a piece reads it',
    async (name) => {
      const { ask, warm, traits, heard } = await adapterFor(`openrouter/${name}`);
      expect((await traits())?.minCachedTokens).toBeGreaterThan(0);
      await warm({ prompt: { ...LONG, own: 'Wait.' }, cache: true });
      const written = heard.usage.cacheWrite;
      expect(written).toBeGreaterThan(LONG.system.length / 4);
      await ask({ prompt: LONG, cache: true });
      expect(heard.usage).toMatchObject({ cacheWrite: 0, cacheRead: written });
    },
  );

  test.each(['anthropic/claude-haiku-4.5', 'google/gemini-2.5-flash', 'openai/gpt-5.5'])(
    'nothing is warmed or marked for %s, where it could not pay',
    async (name) => {
      const { model, ask, traits } = await adapterFor(`openrouter/${name}`);
      await ask({ prompt: LONG, cache: true });
      expect((await traits())?.minCachedTokens).toBeNull();
      expect(JSON.stringify(model.calls[0].body)).not.toContain('cache');
    },
  );

  test.each([
    [{ cost: 0.25, cost_details: { upstream_inference_cost: 0.25 } }, 0.25],
    [{ cost: 0 }, 0],
    [{ cost: 0.25, is_byok: true, cost_details: { upstream_inference_cost: 5 } }, 5.25],
  ])('the cost that it names is what counts: %j', async (usage, usd) => {
    const { model, ask, heard } = await adapterOn('openrouter');
    model.script = () => ({ usage });
    await ask();
    expect(heard.usd).toBe(usd);
  });
});

describe.each(['vllm', 'openrouter', 'llamacpp'])('a short context on %s', (provider) => {
  test('plays when the prompt fits, though the usual cap would not', async () => {
    const { model, ask } = await adapterOn(provider);
    model.context = 16_000;
    expect((await ask()).text).toContain('MOVE');
  });

  test('blames the rules only when they do not fit, and keeps the cap for other games', async () => {
    const { model, ask } = await adapterOn(provider);
    model.context = 22_000;
    await expect(ask({ prompt: { ...PROMPT, system: 'Ants walk. '.repeat(9000) } })).rejects.toThrow(
      'Shorten the rules',
    );
    await ask();
    expect(model.calls.map(({ body }) => body.max_tokens)).toEqual([16_000]);
  });
});
