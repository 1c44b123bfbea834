import { expect, test } from 'vitest';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame, runProgram, watched } from '../support/playtest.ts';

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

test('doctor refuses a retired model, warns of a deprecated one, and says what a turn costs', async () => {
  const model = watched(await Anthropic.start());
  const PIECEMIND_MODELS = 'anthropic/claude-sonnet-5-5,anthropic/retired-1,anthropic/deprecated-1';
  const doctor = runProgram(['doctor'], { ...model.env, PORT: '0', PIECEMIND_MODELS });
  expect(await doctor.exited).toBe(1);
  expect(doctor.stdout).toMatch(/✗ anthropic\/retired-1: Anthropic has retired retired-1.*PIECEMIND_MODELS/);
  expect(doctor.stdout).toContain('deprecated-1: Anthropic will retire this model on 2099-01-22');
  expect(doctor.stdout).toMatch(
    /✓ anthropic\/claude-sonnet-5-5, cost: A turn of 32 pieces.*enough for \d+ to \d+ turns/,
  );
  expect(doctor.stdout).toMatch(/deprecated-1, cost: .*\(a guess\).*PIECEMIND_PRICES=anthropic\/deprecated-1=/);
  expect(doctor.stdout).toContain('1 problem to mend');
});

test('the host is told at the start, and the table if it plays all the same', async () => {
  const env = { PIECEMIND_MODELS: 'anthropic/retired-1' };
  const { model, newGame } = await engineOn('anthropic', env);
  await runProgram([], { ...model.env, ...env, PORT: '0' }).says(/Anthropic has retired retired-1/);
  expect((await newGame().play()).answers[0].text).toContain('Anthropic has retired retired-1');
});
