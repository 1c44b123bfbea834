import { expect, test } from 'vitest';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { engineOn } from '../support/engine.ts';
import { runProgram, watched } from '../support/playtest.ts';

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

test("OpenAI's date for a model's end is heeded", async () => {
  const { model, models } = await engineOn('openai');
  Object.assign(model, { shutdownDate: '2099-01-14' });
  expect(await models.check(model.id)).toEqual({
    isListed: true,
    warnings: [expect.stringContaining('on 2099-01-14')],
  });
  Object.assign(model, { shutdownDate: '2020-01-14' });
  await expect(models.check(model.id)).rejects.toThrow('OpenAI has retired');
});
