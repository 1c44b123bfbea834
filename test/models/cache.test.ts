import { expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { quarters } from '../support/photos.ts';

/** A photo from a phone, at the size that a model is shown it. */
const PHONE_PHOTO = await quarters(1568, 1176).jpeg().toBuffer();
/** 1,000 tokens, as the stand-in counts them. */
const rules = 'Each piece may step. '.repeat(191).slice(0, 4000);

/** What the stand-in billed, in uncached input tokens, at Sonnet 5.5's rates for cache writes and reads. */
function billed({ calls, warmUps }) {
  return [...calls, ...warmUps].reduce(
    (sum, { usage }) =>
      sum + usage.input_tokens + usage.cache_creation_input_tokens * 1.25 + usage.cache_read_input_tokens * 0.05,
    0,
  );
}

const marked = ({ body }) => JSON.stringify(body).includes('cache_control');

test('16 pieces with 1,000 tokens of rules are billed at most 0.20 of their uncached input', async () => {
  const play = async (env) => {
    const { model, newGame } = await engineOn('anthropic', env);
    model.latencyMs = 100;
    await newGame({
      count: 16,
      rules,
      instruction: 'Keep close to the others, and take no risks unless a win is in sight.',
    }).play(PHONE_PHOTO);
    return model;
  };
  const [warmed, plain] = [await play({}), await play({ PIECEMIND_CACHE_WARMUP: 'off' })];
  expect([warmed.warmUps.length, plain.warmUps.length]).toEqual([1, 0]);
  expect(plain.calls.some(marked)).toBe(false);
  expect(warmed.calls.map(({ prompt }) => prompt).sort()).toEqual(plain.calls.map(({ prompt }) => prompt).sort());
  expect(billed(warmed) / billed(plain)).toBeLessThanOrEqual(0.2);
});

test('each model is warmed once, and a rethink reads what its turn wrote', async () => {
  const { model, newGame, services } = await engineOn('anthropic', {
    PIECEMIND_MODELS: 'anthropic/claude-sonnet-5-5,anthropic/claude-opus-5-5',
  });
  const table = newGame({ count: 3, rules });
  services.types.add(table.actor(), { name: 'dragon', description: 'Clever.', model: 'claude-opus-5-5' });
  services.pieces.add(table.actor(), { type: 'dragon', count: 2 });
  const { moves } = await table.play();
  services.moves.rethink(table.actor(), moves[0].id, 'Taken.');
  const { spending } = await table.over();
  expect(model.warmUps.map((each) => each.model).sort()).toEqual(['claude-opus-5-5', 'claude-sonnet-5-5']);
  expect(
    model.calls.map(({ usage }) => [usage.cache_read_input_tokens > 1000, usage.cache_creation_input_tokens]),
  ).toEqual(Array(6).fill([true, 0]));
  expect(spending.calls).toBe(8);
});

test('where it cannot pay, nothing is warmed and nothing is marked', async () => {
  const thumbnail = await quarters(56, 56).jpeg().toBuffer();
  for (const [name, game, photo] of [
    ['claude-sonnet-5-5', { count: 1, rules }, undefined],
    ['claude-sonnet-5-5', { count: 4 }, thumbnail],
    ['claude-haiku-4-5', { count: 4, rules }, undefined],
  ] as const) {
    const { model, newGame } = await engineOn('anthropic', { PIECEMIND_MODELS: `anthropic/${name}` });
    await newGame(game).play(photo);
    expect([model.warmUps.length, model.calls.some(marked)]).toEqual([0, false]);
  }
});

test('on OpenAI, 16 pieces are billed at most a quarter of their uncached input, and unwarmed they write nothing', async () => {
  const play = async (env) => {
    const { model, newGame } = await engineOn('openai', env);
    return { model, ...(await newGame({ count: 16, rules }).play(PHONE_PHOTO)) };
  };
  const billed = ({ input, cacheRead, cacheWrite }) => input + cacheWrite * 1.25 + cacheRead * 0.1;
  const [warmed, plain] = [await play({}), await play({ PIECEMIND_CACHE_WARMUP: 'off' })];
  const written = warmed.model.warmUps[0].usage.input_tokens_details.cache_write_tokens;
  expect(warmed.spending).toMatchObject({ calls: 17, cacheWrite: written, cacheRead: written * 16, output: 3200 });
  expect(plain.spending).toMatchObject({ calls: 16, cacheWrite: 0 });
  expect(billed(warmed.spending) / billed(plain.spending)).toBeLessThanOrEqual(0.25);
});

test("on OpenAI, a new photo's warm-up reads the rules that the last one wrote", async () => {
  const { model, newGame } = await engineOn('openai');
  const table = newGame({ count: 2, rules });
  await table.play().then(() => table.play(PHONE_PHOTO));
  expect(model.warmUps.map(({ usage }) => usage.input_tokens_details.cached_tokens > 1000)).toEqual([false, true]);
});

test('a server with only chat completions is found by the warm-up, so that the pieces send the photo only once', async () => {
  const { model, newGame }: any = await engineOn('openai');
  model.noResponses = { status: 404 };
  expect((await newGame({ count: 4 }).play(PHONE_PHOTO)).answers.map(({ state }) => state)).toEqual(
    Array(4).fill('moved'),
  );
  // An empty request that looks for the API before any upload, the warm-up, and the four pieces.
  expect(model.requests).toHaveLength(6);
});
