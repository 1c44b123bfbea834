import { expect, test } from 'vitest';
import { DIALECTS } from '../stand-ins/openai.ts';
import { engineOn } from '../support/engine.ts';
import { cornersOf, UPRIGHT } from '../support/photos.ts';
import { playOnce } from '../support/play-once.ts';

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
  expect((await models.check(model.id)).isListed).toBe(true);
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
      expect((await models.check(`anthropic/${name}`)).isListed).toBe(hasModelsApi);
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

test('Gemini is sent no cache field, and its error is read out of the array', async () => {
  const { answer, calls } = await playOnce('gemini', {
    error: { status: 400, message: 'User location is not supported' },
  });
  expect(Object.keys(calls[0].body).join()).not.toContain('cache');
  expect(answer.text).toContain('User location is not supported');
});

test('no sampling parameter is sent', async () => {
  const { calls } = await playOnce('anthropic');
  expect(Object.keys(calls[0].body).sort().join(' ')).toBe(
    'max_tokens messages model output_config stream system thinking',
  );
});
