import { describe, expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame, watched } from '../support/playtest.ts';

const CUT = 'MOVE: e1';

function routed(status: number, metadata: object, headers = {}) {
  return { status, headers, raw: { error: { code: status, message: 'Provider returned error', metadata } } };
}

function overQuota(quotaId: string, limit: number, retryDelay: string) {
  const message = `You exceeded your current quota, please check your plan and billing details. limit: ${limit}, model: m`;
  const details = [{ violations: [{ quotaId }] }, { retryDelay }];
  return { status: 429, raw: [{ error: { code: 429, message, status: 'RESOURCE_EXHAUSTED', details } }] };
}

describe.each(['anthropic', 'openai', 'gemini'])('on %s', (provider) => {
  test('passing faults are tried again, and a broken-off move is never taken', async () => {
    const { model, newGame } = await engineOn(provider);
    const faults = [
      ...[500, 502, 504, 529].map((status) => ({ error: { status } })),
      ...['drop', 'error', 'end'].map((cut) => ({ cut, text: CUT })),
    ];
    model.script = ({ piece, earlier }) => earlier === 0 && (faults[Number(piece.slice(4)) - 1] as any);
    const { answers } = await newGame({ count: faults.length }).play();
    expect(answers.map(({ text }) => text)).toEqual(faults.map((_, index) => `ant ${index + 1} steps forward`));
    expect(model.calls).toHaveLength(faults.length * 2);
  });

  test('retry-after is read, and the SDK adds no retries of its own', async () => {
    const { model, newGame } = await engineOn(provider, { PIECEMIND_RETRIES: '1' });
    model.script = ({ piece }) => ({
      error: { status: 503, headers: { 'retry-after': piece === 'ant 1' ? '0.01' : '3600' } },
    });
    const { answers } = await newGame({ count: 2 }).play();
    expect([model.callsOf('ant 1').length, model.callsOf('ant 2').length]).toEqual([2, 1]);
    expect(answers[0].text).toContain('had a fault on its side');
  });

  test('a reply cut off by the token cap, or refused part-way, is no move and is not bought again', async () => {
    const { model, newGame } = await engineOn(provider);
    model.script = ({ piece }) =>
      piece === 'ant 1' ? { text: CUT, stop: 'max_tokens' } : { text: CUT, refusal: 'general_harms' };
    const { answers } = await newGame({ count: 2 }).play();
    expect(answers.map(({ state, text }) => `${state}: ${text}`).join()).toMatch(
      /^failed: .*ran out of room.*failed: .*refused.*\((general harms|content filter)\)/,
    );
    expect(JSON.stringify(answers)).not.toContain('e1');
    expect(model.calls).toHaveLength(2);
  });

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

test.each([
  ['anthropic', { status: 401, type: 'authentication_error' }, /correct ANTHROPIC_API_KEY/],
  ['anthropic', { status: 404, type: 'not_found_error' }, /no model called claude-sonnet-5-5/],
  ['anthropic', { status: 400, message: 'Your credit balance is too low to access the API' }, /out of credit/],
  ['anthropic', { status: 400, message: 'You have reached your specified API usage limits' }, /spending cap/],
  ['anthropic', { status: 429, type: 'rate_limit_error', code: 'enforced_spend_limit_reached' }, /spending cap/],
  ['anthropic', { status: 402, type: 'billing_error' }, /out of credit/],
  ['openai', { status: 429, code: 'insufficient_quota' }, /out of credit/],
  ['openai', { status: 429, message: 'Request too large for gpt-6 on tokens per min (TPM)' }, /Shorten the rules/],
  ['gemini', overQuota('RequestsPerMonthPerProject', 20, '26s'), /used up this month's quota/],
  ['openrouter', { status: 402 }, /out of credit/],
  ['openrouter', { status: 403, message: 'Key limit exceeded (total limit)' }, /spending cap/],
  ['openrouter', routed(402, { reason: 'weight_exceeds_budget' }), /out of credit/],
  ['openrouter', { status: 429, message: 'Rate limit exceeded: free-models-per-day' }, /today's quota/],
  ['openrouter', { status: 404, message: 'No endpoints found that support tool use.' }, /Turn dice and zoom off/],
  ['openrouter', { status: 403, message: 'This model requires moderation. Your input was flagged' }, /refused/],
  ['openrouter', routed(400, { raw: '{"error":{"message":"prompt is too long"}}' }), /longer context/],
  ['openrouter', routed(400, { raw: '{"error":{"message":"Region is closed"}}' }), /Region is closed/],
  ['gemini', overQuota('RequestsPerDayPerProjectPerModel', 20, '26s'), /used up today's quota for gemini-2.5-flash/],
  ['gemini', overQuota('RequestsPerDayPerProjectPerModel', 0, '26s'), /no quota for gemini-2.5-flash.*billing/],
  ['gemini', { status: 429, message: 'Your prepayment credits are depleted.' }, /out of credit/],
  ['llamacpp', { status: 500, message: 'tools param requires --jinja flag' }, /cannot use tools/],
  ['llamacpp', { status: 400, message: '"auto" tool choice requires --enable-auto-tool-choice' }, /cannot use tools/],
  ['gemini', { status: 400, message: 'API key not valid.' }, /correct GEMINI_API_KEY/],
  ['llamacpp', { status: 400, message: 'the request exceeds the available context size' }, /longer context/],
])('%s %j is never retried or sent to the fallback', async (provider, error, advice) => {
  const spare = watched(await OpenAi.start('vllm'));
  const { model, newGame } = await engineOn(provider, { ...spare.env, PIECEMIND_FALLBACK_MODEL: spare.id });
  model.script = () => ({ error });
  expect((await newGame().play()).answers[0].text).toMatch(advice);
  expect([model.calls.length, spare.calls.length]).toEqual([1, 0]);
});

test.each([
  ['gemini', overQuota('RequestsPerMinutePerProjectPerModel', 10, '80s'), /about [3-9]0 s/],
  ['openrouter', routed(402, { reason: 'in_flight_budget_exhausted' }, { 'retry-after': '120' }), /about 5 s/],
])('%s %j is a limit, and is waited for', async (provider, error, wait) => {
  const { model, models, newGame, store } = await engineOn(provider);
  model.script = () => ({ error });
  const { game, start } = newGame();
  await start();
  await until(() => wait.test(models.delayOf(game.id)));
  expect(store.sql.all<any>('SELECT outcome FROM calls')[0].outcome).toBe('limited');
});

test.each([
  ['gemini', { stop: 'content_filter: PROHIBITED_CONTENT' }, 'refused to answer (prohibited content)'],
  ['gemini', { stop: 'content_filter: OTHER' }, 'refused to answer (other)'],
  ['gemini', { stop: 'RECITATION' }, 'refused to answer (recitation)'],
  ['openrouter', { stop: 'error', nativeStop: 'SAFETY' }, 'refused to answer (safety)'],
  ['openrouter', { stop: 'stop', nativeStop: 'refusal' }, 'refused to answer.'],
  ['openrouter', { stop: 'tool_calls', nativeStop: 'max_tokens' }, 'ran out of room'],
  ['openrouter', { stop: 'length', thenError: true }, 'ran out of room'],
  ['vllm', { stop: 'model_length' }, 'ran out of room'],
  ['vllm', { stop: 'eos', text: 'MOVE: e10' }, 'e10'],
  ['ollama', { stop: 'max_tokens' }, 'ran out of room'],
])('%s ending with %j is asked once, and its tokens are counted', async (provider, plan, told) => {
  const { model, newGame } = await engineOn(provider);
  model.script = () => ({ text: CUT, ...plan });
  const { answers, spending } = await newGame().play();
  expect(answers[0].text).toContain(told);
  expect([model.calls.length, spending.output]).toEqual([1, 200]);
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

test('a reply with only thinking is not sent back with the reminder', async () => {
  const { model, newGame } = await engineOn('anthropic');
  model.script = ({ earlier }) => earlier === 0 && { text: '' };
  expect((await newGame().play()).answers[0].state).toBe('moved');
  expect(model.calls[1].body.messages.map(({ role }) => role)).toEqual(['user', 'user']);
});
