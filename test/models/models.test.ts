import { describe, expect, test } from 'vitest';
import { describeCost } from '../../src/game/turn/summary.ts';
import { textOf } from '../stand-ins/discord/reading.ts';
import { DIALECTS, OpenAi } from '../stand-ins/openai.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { cornersOf, PHOTO, UPRIGHT } from '../support/photos.ts';
import { playtestWithGame, watched } from '../support/playtest.ts';

const COMPATIBLE = Object.keys(DIALECTS).filter((name) => name !== 'openai');

test.each(COMPATIBLE)('%s gets the photo and only the fields that it takes', async (provider) => {
  const { model, newGame, models } = await engineOn(provider);
  const { answers, spending } = await newGame().play();
  expect(answers[0]).toMatchObject({
    state: 'moved',
    text: 'ant steps forward',
    position: 'scripted square',
    model: model.id,
  });
  expect(answers[0].thinking).toBe('Scripted thinking of ant.\n\nScripted words from ant.');
  expect(await cornersOf(model.calls[0].images[0])).toEqual(UPRIGHT);
  expect(spending).toMatchObject({
    ...(provider === 'ollama' ? { input: 3000, cacheRead: 0 } : { input: 2000, cacheRead: 1000 }),
    output: 200,
    unpricedCalls: DIALECTS[provider].keyed ? 0 : 1,
  });
  expect(await models.check(model.id)).toBe(true);
});

test.each([
  ['claude-sonnet-5-5', undefined, { type: 'adaptive', display: 'summarized' }, { effort: 'medium' }],
  ['claude-opus-5-5', 'HIGH', { type: 'adaptive', display: 'summarized' }, { effort: 'high' }],
  ['claude-haiku-4-5', 'low', { type: 'enabled', budget_tokens: 1024 }, undefined],
])(
  '%s at effort %s is sent what it takes, with or without the Models API',
  async (name, PIECEMIND_EFFORT, thinking, output_config) => {
    for (const hasModelsApi of [true, false]) {
      const { model, newGame, models } = await engineOn('anthropic', {
        PIECEMIND_MODELS: `anthropic/${name}`,
        PIECEMIND_EFFORT,
      });
      model.hasModelsApi = hasModelsApi;
      expect((await newGame({ count: 2 }).play()).answers[0].thinking).toContain('Scripted thinking');
      expect([model.calls[0].body.thinking, model.calls[0].body.output_config]).toEqual([thinking, output_config]);
      expect(await models.check(`anthropic/${name}`)).toBe(hasModelsApi);
    }
  },
);

test('the Models API settles what an oddly named model takes; without it, a wrong guess is mended once', async () => {
  for (const hasModelsApi of [true, false]) {
    const { model, newGame } = await engineOn('anthropic', { PIECEMIND_MODELS: 'anthropic/renamed-by-a-proxy' });
    model.hasModelsApi = hasModelsApi;
    const table = newGame();
    expect((await table.play()).answers[0].state).toBe('moved');
    expect(model.violations.splice(0)).toHaveLength(hasModelsApi ? 0 : 2);
    expect((await table.play()).answers[0].state).toBe('moved');
  }
});

test.each([
  { status: 400, message: "Unsupported parameter: 'stream_options'" },
  { status: 422, raw: { message: { detail: [{ type: 'extra_forbidden', loc: ['body', 'stream_options'] }] } } },
])('an optional field that a compatible server turns down is left out from then on: %j', async (error) => {
  const { model, newGame } = await engineOn('vllm');
  model.script = ({ body }) => body.stream_options && { error };
  const table = newGame();
  await table.play();
  expect((await table.play()).answers[0].state).toBe('moved');
  expect(model.calls.map(({ body }) => 'stream_options' in body)).toEqual([true, false, false]);
});

test('a model is invited to think aloud only while it has shown no thinking channel, and Claude never', async () => {
  const invitations = async (provider, env?) => {
    const { model, newGame } = await engineOn(provider, env);
    const table = newGame();
    await table.play().then(() => table.play());
    return model.calls.map(({ prompt }) => prompt.includes('think aloud'));
  };
  expect(await invitations('gemini', { PIECEMIND_MODELS: 'gemini/gemini-2.0-flash' })).toEqual([true, true]);
  expect(await invitations('vllm')).toEqual([true, false]);
  for (const provider of ['gemini', 'openrouter', 'ollama'])
    expect(await invitations(provider)).toEqual([false, false]);
  expect(await invitations('openrouter', { PIECEMIND_MODELS: 'openrouter/anthropic/claude-sonnet-5.5' })).toEqual([
    false,
    false,
  ]);
});

test.each([
  ['ollama', undefined],
  ['llamacpp', { status: 500, message: 'image input is not supported - hint: you may need to provide the mmproj' }],
  ['openrouter', { status: 404, message: 'No endpoints found that support image input' }],
  ['vllm', { status: 400, raw: { object: 'error', message: 'Qwen/Qwen3-8B is not a multimodal model' } }],
])('a model on %s that cannot see is reported, and not asked again', async (provider, error) => {
  const { model, newGame } = await engineOn(provider);
  model.sees = false;
  model.script = () => ({ error });
  expect((await newGame().play()).answers[0]).toMatchObject({
    state: 'failed',
    text: expect.stringContaining('cannot see images'),
  });
  expect(model.calls).toHaveLength(error ? 1 : 0);
});

test("one provider's key never goes to another's server", async () => {
  process.env.OPENAI_API_KEY = 'stand-in-ambient-key';
  try {
    const { model, newGame } = await engineOn('ollama');
    await newGame().play();
    expect([...model.keysSeen]).toEqual(['Bearer unset']);
  } finally {
    delete process.env.OPENAI_API_KEY;
  }
});

test('a game picks a model from the list, and a piece type may pick another', async () => {
  const cheap = watched(await OpenAi.start('openai'));
  const playtest = await playtestWithGame({
    ...cheap.env,
    PIECEMIND_MODELS: `anthropic/claude-sonnet-5-5, anthropic/claude-opus-5-5, ${cheap.id}`,
  });
  expect((await playtest.ana.run('/game settings', { model: 'gpt-99' })).text).toContain(
    'Choose one of: default, anthropic/claude-sonnet-5-5',
  );
  await playtest.ana.run('/game settings', { model: 'claude-opus-5-5' });
  await (await playtest.ana.run('/piecetype edit', { type: 'tower' })).submit({ Model: cheap.id });
  await playtest.play(1);
  expect([...playtest.model.calls, ...cheap.calls].map(({ piece, model }) => `${piece} ${model}`)).toEqual([
    'scout claude-opus-5-5',
    'tower gpt-6-luna',
  ]);
  await playtest.whileOff(() => Object.assign(playtest.env, { PIECEMIND_MODELS: 'anthropic/claude-haiku-5-5' }));
  await playtest.play(2);
  expect(playtest.model.calls.slice(1).map(({ model }) => model)).toEqual(['claude-haiku-5-5', 'claude-haiku-5-5']);
});

describe('sharing a provider', () => {
  test('a small game is not kept behind all of a big one', async () => {
    const { model, newGame } = await engineOn('anthropic', {
      PIECEMIND_ANTHROPIC_CONCURRENCY: '2',
      PIECEMIND_CACHE_WARMUP: 'off',
    });
    const hold = gate();
    model.script = () => ({ during: hold.opened });
    const [big, small] = [newGame({ count: 20 }), newGame({ count: 2, rules: 'The small game.' })];
    await big.start();
    await until(() => model.inFlight === 2);
    await small.start();
    await new Promise(setImmediate);
    hold.open();
    await Promise.all([big.over(), small.over()]);
    expect(model.mostInFlight).toBe(2);
    expect(model.calls.findLastIndex(({ prompt }) => prompt.includes('The small game.'))).toBeLessThan(8);
  });

  test('pieces in line for a one-at-a-time server are not timed out for waiting', async () => {
    // The clocks run out after 2 s on this provider; the line takes 3 s.
    const { model, newGame } = await engineOn('ollama', {
      PIECEMIND_PIECE_SECONDS: '0.5',
      PIECEMIND_FIRST_BYTE_SECONDS: '0.5',
      PIECEMIND_RETRIES: '0',
    });
    model.script = () => ({ before: 200 });
    const { answers } = await newGame({ count: 15 }).play();
    expect(answers.filter(({ state }) => state === 'moved')).toHaveLength(15);
    expect(model.mostInFlight).toBe(1);
  });
});

describe('cost', () => {
  test('every call is stored with its tokens and price, failed ones too', async () => {
    const { model, newGame, store } = await engineOn('anthropic');
    model.script = ({ earlier }) => [{ error: { status: 529 } }, { cut: 'end' as const }][earlier];
    const { spending } = await newGame().play();
    expect(store.sql.all('SELECT outcome, input > 0 AS billed FROM calls').map(Object.values)).toEqual([
      ['down', 0],
      ['down', 1],
      ['answered', 1],
    ]);
    expect(spending.input).toBe(model.calls[2].usage.input_tokens * 2);
    expect(spending.usd).toBeCloseTo((spending.input * 2 + spending.output * 10) / 1e6, 9);
  });

  test('an unknown price, or an unknown count of tokens, shows as unknown', async () => {
    const unlisted = await engineOn('anthropic', { PIECEMIND_MODELS: 'anthropic/unheard-of-9' });
    expect(describeCost((await unlisted.newGame().play()).spending)).toBe('cost unknown');
    const { model, newGame } = await engineOn('gemini');
    model.script = ({ piece }) => ({ noUsage: piece === 'ant 1' });
    expect(describeCost((await newGame({ count: 2 }).play()).spending)).toMatch(
      /\$0\.001, plus 1 call of unknown cost$/,
    );
  });

  test('it is shown per turn and per game, and at the budget new work is refused, even after a deletion', async () => {
    const playtest = await playtestWithGame({ PIECEMIND_DAILY_BUDGET_USD: '0.001' });
    const { ana } = playtest;
    await playtest.play(1);
    const spent = /[\d,]+ tokens in, \d+ out, about \$0\.\d+/.exec(textOf(playtest.status(1)))?.[0];
    expect((await ana.run('/game show')).text).toContain(`so far ${spent}`);
    const usedUp = /budget of \$0\.001 is used up.*PIECEMIND_DAILY_BUDGET_USD/;
    const form = await (await ana.press(playtest.move(1, 'scout')?.message, 'scout')).press('Rethink');
    expect((await form.submit({ 'Why should it choose again?': 'No.' })).text).toMatch(usedUp);
    await (await ana.run('/game delete')).press('Delete for good');
    await playtest.setUp();
    expect((await playtest.replyTo(ana.post('', [PHOTO]))).text).toMatch(usedUp);
    expect(playtest.model.calls).toHaveLength(2);
  });
});
