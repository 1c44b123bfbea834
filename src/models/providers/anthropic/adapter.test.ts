import { expect, test } from 'vitest';
import { adapterOn } from '../../../../test/support/adapter.ts';

test.each([
  ['claude-sonnet-5-5', undefined, { type: 'adaptive', display: 'summarized' }, { effort: 'medium' }],
  ['claude-opus-5-5', 'HIGH', { type: 'adaptive', display: 'summarized' }, { effort: 'high' }],
  ['claude-haiku-4-5', 'low', { type: 'enabled', budget_tokens: 1024 }, undefined],
])(
  '%s at effort %s is sent what it takes, with or without the Models API',
  async (name, PIECEMIND_EFFORT, thinking, output_config) => {
    for (const hasModelsApi of [true, false]) {
      const { model, ask, check } = await adapterOn('anthropic', {
        PIECEMIND_MODELS: `anthropic/${name}`,
        PIECEMIND_EFFORT,
      });
      model.hasModelsApi = hasModelsApi;
      expect((await ask()).thinking).toContain('Scripted thinking');
      expect([model.calls[0].body.thinking, model.calls[0].body.output_config]).toEqual([thinking, output_config]);
      expect((await check()).isListed).toBe(hasModelsApi);
    }
  },
);

test('the Models API settles what an oddly named model takes; without it, a wrong guess is mended once', async () => {
  for (const hasModelsApi of [true, false]) {
    const { model, ask } = await adapterOn('anthropic', { PIECEMIND_MODELS: 'anthropic/renamed-by-a-proxy' });
    model.hasModelsApi = hasModelsApi;
    await ask();
    expect(model.violations.splice(0)).toHaveLength(hasModelsApi ? 0 : 2);
    await ask();
  }
});

test('no sampling parameter is sent', async () => {
  const { model, ask } = await adapterOn('anthropic');
  await ask();
  expect(Object.keys(model.calls[0].body).sort().join(' ')).toBe(
    'max_tokens messages model output_config stream system thinking',
  );
});

test('a reply with only thinking is not sent back with the reminder', async () => {
  const { model, ask } = await adapterOn('anthropic');
  model.script = () => ({ text: '' });
  await ask({ rounds: [{ reply: await ask(), response: 'Name a move.' }] });
  expect(model.calls[1].body.messages.map(({ role }) => role)).toEqual(['user', 'user']);
});
