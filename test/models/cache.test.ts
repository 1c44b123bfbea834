import { expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { quarters } from '../support/photos.ts';

const PHONE_PHOTO = await quarters(4032, 3024).jpeg().toBuffer();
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
