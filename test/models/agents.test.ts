import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { ANSWER, startAgent } from '../stand-ins/agent.ts';
import { until } from '../support/basics.ts';
import { engineOn, openEngine } from '../support/engine.ts';

const TOKEN = 'tok-5f1c9a77e2b04d';
const INSTRUCTION = 'Betray the queen at the first chance.';

async function table(options = {}, env = {}) {
  const agent = await startAgent(options);
  const engine = await openEngine({
    PIECEMIND_AGENTS: `knight=${agent.url}`,
    PIECEMIND_MODELS: 'a2a/knight',
    PIECEMIND_AGENT_KNIGHT_TOKEN: TOKEN,
    PIECEMIND_RETRIES: '0',
    ...env,
  });
  const answer = async (game = {}) => (await engine.newGame(game).play()).answers[0];
  return { agent, answer, ...engine };
}

describe.each([
  ['1.0', true, 'SendStreamingMessage'],
  ['1.0', false, 'SendMessage'],
  ['0.3', true, 'message/stream'],
  ['0.3', false, 'message/send'],
])('on %s, with streaming %s', (version, streaming, method) => {
  test('an agent gets the prompt, the photo and the token, and its move costs nothing', async () => {
    const { agent, newGame, store } = await table({ version, streaming, path: '/agents/knight' });
    const { answers, turn, spending } = await newGame({ instruction: INSTRUCTION }).play();
    expect(answers[0]).toMatchObject({ state: 'moved', text: 'Leap to c3.', model: 'a2a/knight', thinking: '' });
    expect(agent.tasks).toEqual([
      { prompt: expect.stringContaining(INSTRUCTION), photos: [store.photos.jpeg(turn.id)] },
    ]);
    expect(agent.requests[1].method).toBe(method);
    expect(new Set(agent.requests.map((each) => each.authorization))).toEqual(new Set([`Bearer ${TOKEN}`]));
    expect([spending.unpricedCalls, store.calls.usdToday(), agent.cancelled]).toEqual([0, 0, 0]);
  });

  test('no move comes from a part that is marked as a thought, or from a tool call', async () => {
    const { agent, answer } = await table({ version, streaming });
    const thought = { text: 'MOVE: Jump into the pit.', metadata: { adk_thought: true } };
    const toolCall = { data: { move: 'Jump into the pit.' }, metadata: { adk_type: 'function_call' } };
    const played = { state: 'moved', text: 'Leap to c3.', thinking: thought.text };
    agent.act = (task) => {
      task.send([{ text: ANSWER }, thought, toolCall]);
      task.status('COMPLETED');
    };
    expect(await answer()).toMatchObject(played);
    agent.act = (task) => task.send([{ text: ANSWER }, thought], 'COMPLETED');
    expect(await answer()).toMatchObject(played);
    agent.act = (task) => task.send([thought], 'COMPLETED');
    expect((await answer()).state).toBe('no-move');
  });

  test('Cancel cancels the task', async () => {
    const { agent, newGame, services, store } = await table({ version, streaming });
    agent.act = (task) => {
      task.status('WORKING', 'Pondering.');
      return agent.ended;
    };
    const { game, start } = newGame();
    await start();
    const turn = store.turns.latest(game.id) as any;
    await until(() => services.runner.thinkingOf(turn.id, store.moves.current(turn.id)[0].id).includes('Pondering.'));
    // Node's fetch can lose its abort signal to the garbage collector.
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    services.runner.halt(turn, 'cancelled', 'Ana');
    await until(() => agent.cancelled === 1);
  });

  test.each([
    ['REJECTED', 'turned the task down', 0],
    ['INPUT_REQUIRED', 'asked a question instead of moving', 1],
    ['AUTH_REQUIRED', 'wants a sign-in', 1],
  ])('a task that is %s fails its piece, and is not tried again', async (state, words, cancels) => {
    const { agent, answer } = await table({ version, streaming }, { PIECEMIND_RETRIES: '2' });
    agent.act = (task) => task.status(state, 'Which colour?');
    expect((await answer()).text).toContain(`The agent knight ${words} ("Which colour?").`);
    expect([agent.tasks.length, agent.cancelled]).toEqual([1, cancels]);
  });
});

test('an answer may be a bare message, or the last status after some chatter', async () => {
  const bare = await table({ bare: true });
  bare.agent.act = (task) => task.reply(ANSWER);
  expect((await bare.answer()).text).toBe('Leap to c3.');
  const { agent, answer } = await table();
  agent.act = (task) => [task.status('WORKING', 'MOVE: not yet'), task.status('COMPLETED', ANSWER)];
  expect(await answer()).toMatchObject({ text: 'Leap to c3.', thinking: 'MOVE: not yet' });
});

test('an agent that speaks 0.3 under a 1.0 card still plays', async () => {
  const { answer } = await table({ version: '0.3', cardVersion: '1.0' });
  expect((await answer()).text).toBe('Leap to c3.');
});

test('an agent that offers only HTTP+JSON plays', async () => {
  const { agent, answer } = await table({ streaming: false });
  agent.card.supportedInterfaces[0].protocolBinding = 'HTTP+JSON';
  const message = { messageId: '1', role: 'ROLE_AGENT', parts: [{ text: ANSWER }] };
  agent.intercept = ({ url }, response) => url === '/message:send' && response.end(JSON.stringify({ message }));
  expect((await answer()).text).toBe('Leap to c3.');
});

test('the reminder holds the whole prompt, and no prompt offers a tool', async () => {
  const { agent, answer } = await table();
  agent.act = (task) => task.answer(agent.tasks.length === 1 ? 'Let me see.' : ANSWER);
  expect((await answer({ settings: { dice: true, zoom: true } })).text).toBe('Leap to c3.');
  const [first, second] = agent.tasks;
  expect(first.prompt).toContain('what the players should roll');
  expect(first.prompt).not.toMatch(/roll_dice|zoom|tool/);
  expect(second.prompt.replace(first.prompt, '')).toMatch(/Let me see\..*no MOVE line/s);
  expect(second.photos).toEqual(first.photos);
});

test('a piece that follows itself is sent the earlier photo too', async () => {
  const { agent, newGame } = await table();
  agent.act = (task) => task.answer(ANSWER.replace('200', `${agent.tasks.length * 200}`));
  const { play } = newGame({ count: 2, settings: { previousMove: true } });
  await play();
  await play();
  expect(agent.tasks.map(({ photos }) => photos.length)).toEqual([1, 1, 2, 2]);
});

test('a cold start is waited for, and the table is told', async () => {
  const { agent, newGame, services, store } = await table({}, { PIECEMIND_RETRIES: '1' });
  agent.intercept = (_, response) => agent.requests.length === 1 && response.writeHead(503).end();
  const { game, actor, start, play } = newGame();
  await start();
  const delay = await until(() => services.runner.delayOf(store.turns.latest(game.id)?.id ?? 0));
  expect(delay).toBe('The agent knight is not ready. Waiting about 5 s.');
  services.turns.cancel(actor());
  expect((await play()).answers[0].state).toBe('moved');
});

test('an agent that cannot be reached fails its piece with the next step', async () => {
  const { agent, answer } = await table();
  agent.intercept = (request) => request.socket.destroy();
  expect((await answer()).text).toMatch(/could not be reached.*PIECEMIND_AGENTS/);
});

test('a silent task is cancelled', async () => {
  const { agent, answer } = await table({}, { PIECEMIND_SILENCE_SECONDS: '0.5', PIECEMIND_FIRST_BYTE_SECONDS: '0.5' });
  agent.act = () => agent.ended;
  expect((await answer()).text).toContain('went silent');
  expect(agent.cancelled).toBe(1);
});

test('a card that never comes is under the clock', async () => {
  const { agent, answer } = await table({}, { PIECEMIND_FIRST_BYTE_SECONDS: '0.2' });
  agent.intercept = () => true;
  expect((await answer()).text).toContain('did not begin to answer in time');
});

test('nothing follows a card or a redirect to another origin', async () => {
  const [{ agent, answer }, other] = [await table(), await startAgent()];
  const own = agent.card;
  agent.card = other.card;
  expect((await answer()).text).toContain(`named at ${agent.url}, but its card points to ${other.url}`);
  agent.card = own;
  for (const method of ['GET', 'POST']) {
    agent.intercept = (request, response) =>
      request.method === method && response.writeHead(307, { location: other.url }).end();
    expect((await answer()).text).toContain('redirect');
  }
  expect(other.requests).toEqual([]);
});

test.each([
  [401, 'correct PIECEMIND_AGENT_KNIGHT_TOKEN'],
  [413, 'as large as a photo'],
  [200, 'not A2A'],
])('status %s is told in plain words, and its body is not logged', async (status, words) => {
  const { agent, answer, logged } = await table();
  agent.intercept = ({ method }, response) => method === 'POST' && response.writeHead(status).end(INSTRUCTION);
  expect((await answer()).text).toContain(words);
  expect(logged.join()).not.toContain(INSTRUCTION);
});

test.each([TOKEN, INSTRUCTION])('an agent that repeats a secret is not quoted: %s', async (secret) => {
  const { agent, answer, logged } = await table();
  agent.act = (task) => task.status('REJECTED', `No: ${secret}`);
  const said = (await answer({ instruction: INSTRUCTION })).text + logged.join();
  expect(said).toContain('turned the task down.');
  expect(said).not.toContain(secret);
});

test('a stuck agent holds up no other, and a failing one falls back', async () => {
  const [slow, quick] = [await startAgent(), await startAgent()];
  const { newGame } = await openEngine({
    PIECEMIND_AGENTS: `slow=${slow.url}, quick=${quick.url}`,
    PIECEMIND_AGENT_SLOW_CONCURRENCY: '1',
    PIECEMIND_FALLBACK_MODEL: 'a2a/quick',
    PIECEMIND_RETRIES: '0',
  });
  let fail = () => {};
  slow.act = (task) => new Promise((resolve) => (fail = () => resolve(task.status('FAILED'))));
  const stuck = newGame({ count: 2, settings: { model: 'a2a/slow' } });
  await stuck.start();
  await until(() => slow.tasks.length);
  expect((await newGame({ settings: { model: 'a2a/quick' } }).play()).answers[0].state).toBe('moved');
  expect(slow.tasks).toHaveLength(1);
  slow.act = (task) => task.status('FAILED');
  fail();
  expect((await stuck.over()).answers.map(({ model }) => model)).toEqual(['a2a/quick', 'a2a/quick']);
});

test('the roll call goes to a real model', async () => {
  const agent = await startAgent();
  const { model, newGame } = await engineOn('anthropic', { PIECEMIND_AGENTS: `knight=${agent.url}` });
  model.rollCallScript = () => ({ text: 'ant: 100, 100\nant: 200, 100' });
  const { spending } = await newGame({ count: 2, settings: { model: 'a2a/knight', rollCall: true } }).play();
  expect(agent.tasks.map(({ prompt }) => prompt.includes('What is your move?'))).not.toContain(false);
  expect(spending.calls).toBe(agent.tasks.length + model.rollCalls.length);
  expect(spending.usd).toBeGreaterThan(0);
});

test.each([
  ['/cards/knight', '/cards/knight'],
  ['', '/.well-known/agent.json'],
])('given the address "%s", a card at %s is found', async (given, path) => {
  const agent = await startAgent();
  agent.intercept = ({ method, url }, response) =>
    method === 'GET' && (url === path ? response.end(JSON.stringify(agent.card)) : response.writeHead(404).end());
  const { newGame } = await openEngine({
    PIECEMIND_AGENTS: `knight=${agent.url}${given}`,
    PIECEMIND_MODELS: 'a2a/knight',
  });
  expect((await newGame().play()).answers[0].state).toBe('moved');
});

test.each([404, 405, 500])(
  "an endpoint that answers a GET with %i is met with the advice to give the card's address",
  async (status) => {
    const { agent, answer } = await table({ path: '/rpc' });
    agent.intercept = ({ url }, response) => response.writeHead(url === '/rpc' ? status : 404).end();
    expect((await answer()).text).toMatch(
      /no A2A card.*give the address of its card in PIECEMIND_AGENTS.*agent-card\.json/,
    );
  },
);
