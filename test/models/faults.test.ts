// What each adapter takes for a fault is tested beside it. These tests follow a fault to the table.
import { describe, expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame, watched } from '../support/playtest.ts';

const CUT = 'MOVE: e1';

test('passing faults are tried again, and no other is retried or sent to the fallback', async () => {
  const spare = watched(await OpenAi.start('vllm'));
  const { model, newGame } = await engineOn('anthropic', { ...spare.env, PIECEMIND_FALLBACK_MODEL: spare.id });
  const plans = [
    { error: { status: 529 } },
    { cut: 'drop' },
    { stop: 'max_tokens' },
    { refusal: 'general_harms' },
    { error: { status: 404 } },
  ];
  model.script = ({ piece, earlier }) => earlier === 0 && ({ text: CUT, ...plans[Number(piece.slice(4)) - 1] } as any);
  const { answers } = await newGame({ count: plans.length }).play();
  const told = [/^ant 1 steps/, /^ant 2 steps/, /ran out of room/, /refused/, /no model called/];
  expect(answers.map(({ text }) => text)).toEqual(told.map((words) => expect.stringMatching(words)));
  expect(JSON.stringify(answers)).not.toContain('e1');
  expect([model.calls.length, spare.calls.length]).toEqual([7, 0]);
});

// Anthropic has its own SDK. Every other provider goes over the wire that OpenAI does.
describe.each(['anthropic', 'openai'])('on %s', (provider) => {
  test.each([
    ['FIRST_BYTE', { before: gate().opened }, 'did not begin'],
    ['SILENCE', { cut: 'silence', text: CUT }, 'went silent'],
    ['PIECE', { during: gate().opened, pingMs: 20 }, 'took too long'],
  ])('PIECEMIND_%s_SECONDS ends a call with its own message, and hangs up', async (clock, plan: any, told) => {
    const { model, newGame } = await engineOn(provider, {
      [`PIECEMIND_${clock}_SECONDS`]: '0.1',
      PIECEMIND_RETRIES: '0',
    });
    model.script = () => plan;
    expect((await newGame().play()).answers[0].text).toContain(told);
    await until(() => model.inFlight === 0);
  });

  test('cancel aborts calls in flight, in backoff and in line', async () => {
    const { model, newGame, services } = await engineOn(provider, {
      [`PIECEMIND_${provider.toUpperCase()}_CONCURRENCY`]: '2',
    });
    model.script = ({ piece }) =>
      piece === 'ant 1' ? { during: gate().opened } : { error: { status: 429, headers: { 'retry-after': '50' } } };
    const table = newGame({ count: 4 });
    await table.start();
    await until(() => model.calls.length === 2);
    services.turns.cancel(table.actor());
    await services.calls.stop();
    await until(() => model.callsOf('ant 1')[0].aborted);
    expect((await table.over()).answers.map(({ state }) => state)).toEqual(Array(4).fill('cancelled'));
    expect(model.calls).toHaveLength(2);
  });
});

test("a server's error text is shown, unless it echoes a key or an instruction", async () => {
  const { model, newGame, logged } = await engineOn('openrouter');
  const messages = ['Region is closed', 'Bad input: betray the queen at dawn', 'Bad header stand-in-openai-key'];
  model.script = ({ piece }) => ({ error: { status: 400, message: messages[Number(piece.slice(4)) - 1] } });
  const { answers } = await newGame({ count: 3, instruction: 'Now betray the queen at dawn.' }).play();
  expect(answers[0].text).toContain('"Region is closed"');
  expect(JSON.stringify([answers, logged])).not.toMatch(/betray|stand-in-openai/);
});

test('when a provider stays down, pieces go to the fallback, say so, and stop trying the dead one', async () => {
  const spare = watched(await OpenAi.start('openai'));
  const playtest = await playtestWithGame({ ...spare.env, PIECEMIND_FALLBACK_MODEL: spare.id, PIECEMIND_RETRIES: '1' });
  playtest.model.script = () => ({ error: { status: 529 } });
  await playtest.play(1);
  expect(playtest.move(1, 'scout')?.text).toMatch(
    /MOVE: scout.*anthropic\/claude-sonnet-5-5 was down, so openai\/gpt-6-luna was asked/s,
  );
  const tried = [playtest.model.calls.length, playtest.model.warmUps.length];
  expect(await playtest.play(2)).toHaveLength(2);
  expect([playtest.model.calls.length, playtest.model.warmUps.length]).toEqual(tried);
  expect(spare.calls).toHaveLength(4);
});

test('a bad key is told once for 32 pieces, with the fix, and Retry plays the turn once it is mended', async () => {
  const playtest = await playtestWithGame({ ANTHROPIC_API_KEY: 'wrong' });
  await playtest.ben.run('/piece add', { type: 'tower', count: 30 });
  const [told, ...others] = await playtest.play(1);
  expect(others).toEqual([]);
  expect(told.text).toMatch(/and 29 more\n.*did not accept the key.*correct ANTHROPIC_API_KEY/);
  expect(
    playtest.fromBot
      .filter((each) => !playtest.sheets(1).includes(each))
      .map((each) => textOf(each))
      .join()
      .match(/API_KEY/g),
  ).toHaveLength(1);
  expect(textOf(playtest.sheets(1)[0]).match(/API_KEY/g)).toHaveLength(1);
  await playtest.whileOff(() => Object.assign(playtest.env, playtest.model.env));
  expect((await playtest.ben.run('/turn retry')).text).toContain('Asking 32 pieces again');
  await until(() => playtest.moves(1).filter(({ text }) => text.includes('MOVE:')).length === 32);
});

test.each(['', 'wrong'])(
  'with a fallback whose key is %j, Retry still goes back to the first model',
  async (OPENAI_API_KEY) => {
    const spare = watched(await OpenAi.start('openai'));
    const env = { ...spare.env, OPENAI_API_KEY, PIECEMIND_FALLBACK_MODEL: spare.id, PIECEMIND_RETRIES: '0' };
    const { model, newGame, services } = await engineOn('anthropic', env);
    model.script = ({ earlier }) => earlier === 0 && { error: { status: 529 } };
    const table = newGame();
    await table.play();
    services.moves.retry(table.actor());
    expect((await table.over()).answers[0]).toMatchObject({ state: 'moved', model: 'anthropic/claude-sonnet-5-5' });
  },
);
