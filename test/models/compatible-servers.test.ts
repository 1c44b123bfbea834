// What sets each server of chat completions apart.
import { describe, expect, test } from 'vitest';
import { thinkingConfig } from '../stand-ins/chat-rules.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { engineOn, openEngine } from '../support/engine.ts';
import { watched } from '../support/playtest.ts';

const LONG_RULES = 'Ants walk one step a turn. '.repeat(200);

async function engineAt(provider: string, path: string) {
  const model = watched(await OpenAi.start(provider));
  const env = { ...model.env, [`${provider.toUpperCase()}_BASE_URL`]: model.url + path, PIECEMIND_MODELS: model.id };
  return { model, ...(await openEngine(env)) };
}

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
    const { model, newGame } = await engineAt(provider, path);
    const table = newGame();
    expect((await table.play()).answers[0].state).toBe('moved');
    model.missed = [];
    expect([(await table.play()).answers[0].state, model.missed]).toEqual(['moved', []]);
    const fresh = await engineAt(provider, path);
    expect((await fresh.models.check(model.id)).isListed).toBe(true);
  });

  test.each(['vllm', 'gemini', 'openrouter', 'ollama'])(
    'of %s that is wrong is blamed, and the model is not',
    async (provider) => {
      const { model, newGame, models } = await engineAt(provider, '/elsewhere');
      const advice = `correct ${provider.toUpperCase()}_BASE_URL`;
      expect((await newGame().play()).answers[0].text).toContain(advice);
      await expect(models.check(model.id)).rejects.toThrow(advice);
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
    const model = Object.assign(watched(await OpenAi.start(provider)), state);
    const { models } = await openEngine({ ...model.env, PIECEMIND_MODELS: model.id });
    await expect(models.check(model.id)).rejects.toThrow(problem);
  });

  test('knows a route suffix from an unknown model, and buys nothing from a server with no list', async () => {
    const { model, models } = await engineOn('openrouter');
    expect((await models.check(`${model.id}:nitro`)).isListed).toBe(true);
    await expect(models.check(`${model.id}-typo`)).rejects.toThrow('has no model called');
    model.listsModels = false;
    expect([(await models.check(model.id)).isListed, model.calls]).toEqual([false, []]);
  });
});

describe('Gemini', () => {
  test.each([
    ['gemini-2.5-flash', 'low', { thinking_budget: 1024 }],
    ['gemini-3-flash-preview', 'max', { thinking_level: 'high' }],
    ['gemini-flash-latest', 'medium', { thinking_level: 'medium' }],
    ['gemini-3-pro-preview', 'medium', {}],
  ])('%s at effort %s shows its thoughts, and no move is taken from them', async (name, PIECEMIND_EFFORT, depth) => {
    const { model, newGame } = await engineOn('gemini', { PIECEMIND_MODELS: `gemini/${name}`, PIECEMIND_EFFORT });
    const thinking = `${'Hm. '.repeat(50)}\nMOVE: tempting`;
    model.script = () => ({ thinking, text: 'MOVE: chosen' });
    expect((await newGame().play()).answers[0]).toMatchObject({ thinking, text: 'chosen', thoughtAloud: false });
    expect(thinkingConfig(model.calls[0].body)).toEqual({ include_thoughts: true, ...depth });
  });

  test('its thoughts before a tool call are kept, and are not sent back as its words', async () => {
    const { model, newGame } = await engineOn('gemini');
    const tools = [{ name: 'roll_dice', input: { count: 1, sides: 6 } }];
    model.script = ({ round }) => round === 0 && { thinking: 'I need a roll.', tools };
    expect((await newGame({ settings: { dice: true } }).play()).answers[0].thinking).toMatch(/^I need a roll\.\n/);
    expect(model.lastPrompt('ant')).not.toContain('I need a roll');
  });
});

describe('OpenRouter', () => {
  async function turnOn(name: string, count: number) {
    const { model, newGame } = await engineOn('openrouter', { PIECEMIND_MODELS: `openrouter/${name}` });
    return { model, ...(await newGame({ count, rules: LONG_RULES }).play()) };
  }

  test('a lone piece on a new GPT pays for no cache write', async () => {
    expect((await turnOn('openai/gpt-6-luna', 1)).spending).toMatchObject({ calls: 1, cacheWrite: 0 });
  });

  test.each(['anthropic/claude-sonnet-5.5', 'openai/gpt-5.6-terra'])(
    'one warm-up writes the cache of %s, and every piece reads it',
    async (name) => {
      const { model, spending, answers } = await turnOn(name, 6);
      expect([model.warmUps.length, answers.filter(({ state }) => state === 'moved').length]).toEqual([1, 6]);
      const written = model.warmUps[0].usage.prompt_tokens_details.cache_write_tokens;
      expect(written).toBeGreaterThan(LONG_RULES.length / 4);
      expect(spending).toMatchObject({ cacheWrite: written, cacheRead: written * 6 });
      expect(spending.input).toBeLessThan(written);
    },
  );

  test.each([
    ['anthropic/claude-sonnet-5.5', 1],
    ['anthropic/claude-haiku-4.5', 3],
    ['google/gemini-2.5-flash', 3],
    ['openai/gpt-5.5', 3],
  ])('nothing is marked for %s with %i pieces, where it could not pay', async (name, count) => {
    const { model } = await turnOn(name, count);
    expect(model.warmUps).toEqual([]);
    expect(Object.keys(model.calls[0].body.messages[1].content[1])).toEqual(['type', 'text']);
  });

  test.each([
    [{ cost: 0.25, cost_details: { upstream_inference_cost: 0.25 } }, 0.25],
    [{ cost: 0 }, 0],
    [{ cost: 0.25, is_byok: true, cost_details: { upstream_inference_cost: 5 } }, 5.25],
  ])('the cost that it names is what counts: %j', async (usage, usd) => {
    const { model, newGame } = await engineOn('openrouter', { PIECEMIND_MODELS: 'openrouter/unheard/of-9' });
    model.script = () => ({ usage });
    expect((await newGame().play()).spending).toMatchObject({ usd, unpricedCalls: 0 });
  });
});

describe.each(['vllm', 'openrouter', 'llamacpp'])('a short context on %s', (provider) => {
  test('plays when the prompt fits, though the usual cap would not', async () => {
    const { model, newGame } = await engineOn(provider);
    model.context = 16_384;
    expect((await newGame({ count: 2 }).play()).answers.map(({ state }) => state)).toEqual(['moved', 'moved']);
  });

  test('blames the rules only when they do not fit, and keeps the cap for other games', async () => {
    const { model, newGame } = await engineOn(provider);
    model.context = 22_000;
    expect((await newGame({ rules: LONG_RULES.repeat(17) }).play()).answers[0].text).toContain('Shorten the rules');
    await newGame().play();
    expect(model.calls.map(({ body }) => body.max_tokens)).toEqual([16_000]);
  });
});
