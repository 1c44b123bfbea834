import { expect, test } from 'vitest';
import { OpenAi } from '../stand-ins/openai.ts';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame, watched } from '../support/playtest.ts';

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
