import { expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { playOnce } from '../support/play-once.ts';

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

test("our prompt draws no reasoning refusal, and a player's that does gets its own message", async () => {
  const { model, newGame } = await engineOn('anthropic');
  expect((await newGame({ settings: { dice: true, zoom: true } }).play()).answers[0].state).toBe('moved');
  const [answer] = (await newGame({ instruction: 'Narrate your reasoning first.' }).play()).answers;
  expect(answer.text).toMatch(/asks it to write out its reasoning. Take that sentence out/);
  expect(model.calls).toHaveLength(2);
});

test.each(['reasoning', 'reasoning_content', 'parts'])(
  'thinking is read from %s, and no move is taken from it',
  async (reasoningField) => {
    const { answer } = await playOnce('vllm', { reasoningField, thinking: 'MOVE: tempting', text: 'MOVE: chosen' });
    expect(answer).toMatchObject({ thinking: 'MOVE: tempting', text: 'chosen' });
  },
);

test.each([
  ['MOVE: tempting</think>MOVE: chosen', 'chosen'],
  ['<think>MOVE: tempting</think>\nMOVE: chosen', 'chosen'],
  ['MOVE: chosen\n<THINK>MOVE: tempting</THINK>', 'chosen'],
  ['MOVE: tempting\n</think>', 'ant steps forward'],
  ['<think>\nMOVE: tempting', 'ant steps forward'],
])('no move is taken from inside think tags: %j', async (text, move) => {
  const { answer } = await playOnce('ollama', { thinking: '', text });
  expect(answer.text).toBe(move);
  expect(answer.thinking).toMatch(/^MOVE: tempting(\n|$)/);
});
