import { describe, expect, test } from 'vitest';
import { ANSWER, startAgent } from '../../../../test/stand-ins/agent.ts';
import { JPEG, openAdapter, PROMPT } from '../../../../test/support/adapter.ts';
import { until } from '../../../../test/support/basics.ts';
import { isPassing } from '../../faults.ts';

const TOKEN = 'tok-5f1c9a77e2b04d';
const INSTRUCTION = 'Betray the queen at the first chance.';

async function knight(options = {}, PIECEMIND_AGENT_KNIGHT_TOKEN = TOKEN) {
  const agent = await startAgent(options);
  const env = { PIECEMIND_AGENTS: `knight=${agent.url}`, PIECEMIND_MODELS: 'a2a/knight', PIECEMIND_AGENT_KNIGHT_TOKEN };
  return { agent, ...(await openAdapter(env)) };
}

describe.each([
  ['1.0', true, 'SendStreamingMessage'],
  ['1.0', false, 'SendMessage'],
  ['0.3', true, 'message/stream'],
  ['0.3', false, 'message/send'],
])('on %s, with streaming %s', (version, streaming, method) => {
  test('an agent gets the prompt, the photo and the token, and its move costs nothing', async () => {
    const { agent, ask, heard } = await knight({ version, streaming, path: '/agents/knight' });
    expect(await ask()).toMatchObject({ text: ANSWER, thinking: '' });
    expect(agent.tasks).toEqual([{ prompt: Object.values(PROMPT).join('\n\n'), photos: [JPEG] }]);
    expect(agent.requests[1].method).toBe(method);
    expect(new Set(agent.requests.map((each) => each.authorization))).toEqual(new Set([`Bearer ${TOKEN}`]));
    expect([heard.usd, agent.cancelled]).toEqual([0, 0]);
  });

  test('no move comes from a part that is marked as a thought, or from a tool call', async () => {
    const { agent, ask } = await knight({ version, streaming });
    const thought = { text: 'MOVE: Jump into the pit.', metadata: { adk_thought: true } };
    const toolCall = { data: { move: 'Jump into the pit.' }, metadata: { adk_type: 'function_call' } };
    const played = { text: ANSWER, thinking: thought.text };
    agent.act = (task) => {
      task.send([{ text: ANSWER }, thought, toolCall]);
      task.status('COMPLETED');
    };
    expect(await ask()).toMatchObject(played);
    agent.act = (task) => task.send([{ text: ANSWER }, thought], 'COMPLETED');
    expect(await ask()).toMatchObject(played);
    agent.act = (task) => task.send([thought], 'COMPLETED');
    expect((await ask()).text).toBe('');
  });

  test('a task that we leave is cancelled', async () => {
    const { agent, faultOf, heard } = await knight({ version, streaming });
    agent.act = (task) => {
      task.status('WORKING', 'Pondering.');
      return agent.ended;
    };
    const stop = new AbortController();
    const ended = faultOf({ signal: stop.signal });
    await until(() => heard.text.includes('Pondering.'));
    stop.abort();
    await ended;
    expect(agent.cancelled).toBe(1);
  });

  test.each([
    ['REJECTED', 'turned the task down', 0],
    ['INPUT_REQUIRED', 'asked a question instead of moving', 1],
    ['AUTH_REQUIRED', 'wants a sign-in', 1],
  ])('a task that is %s is not worth another try', async (state, words, cancels) => {
    const { agent, faultOf } = await knight({ version, streaming });
    agent.act = (task) => task.status(state, 'Which colour?');
    const fault = await faultOf();
    expect(fault.problem).toBe(`The agent knight ${words} ("Which colour?").`);
    expect([isPassing(fault), agent.cancelled]).toEqual([false, cancels]);
  });
});

test('an answer may be a bare message, or the last status after some chatter', async () => {
  const bare = await knight({ bare: true });
  bare.agent.act = (task) => task.reply(ANSWER);
  expect((await bare.ask()).text).toBe(ANSWER);
  const { agent, ask } = await knight();
  agent.act = (task) => [task.status('WORKING', 'MOVE: not yet'), task.status('COMPLETED', ANSWER)];
  expect(await ask()).toMatchObject({ text: ANSWER, thinking: 'MOVE: not yet' });
});

test('an agent that speaks 0.3 under a 1.0 card still plays', async () => {
  const { ask } = await knight({ version: '0.3', cardVersion: '1.0' });
  expect((await ask()).text).toBe(ANSWER);
});

test('an agent that offers only HTTP+JSON plays', async () => {
  const { agent, ask } = await knight({ streaming: false });
  agent.card.supportedInterfaces[0].protocolBinding = 'HTTP+JSON';
  const message = { messageId: '1', role: 'ROLE_AGENT', parts: [{ text: ANSWER }] };
  agent.intercept = ({ url }, response) => url === '/message:send' && response.end(JSON.stringify({ message }));
  expect((await ask()).text).toBe(ANSWER);
});

test('an agent that cannot be reached fails its piece with the next step', async () => {
  const { agent, ask } = await knight();
  agent.intercept = (request) => request.socket.destroy();
  await expect(ask()).rejects.toThrow(/could not be reached.*PIECEMIND_AGENTS/);
});

test('nothing follows a card or a redirect to another origin', async () => {
  const [{ agent, ask }, other] = [await knight(), await startAgent()];
  const own = agent.card;
  agent.card = other.card;
  await expect(ask()).rejects.toThrow(`named at ${agent.url}, but its card points to ${other.url}`);
  agent.card = own;
  for (const method of ['GET', 'POST']) {
    agent.intercept = (request, response) =>
      request.method === method && response.writeHead(307, { location: other.url }).end();
    await expect(ask()).rejects.toThrow('redirect');
  }
  expect(other.requests).toEqual([]);
});

test.each([
  [401, 'correct PIECEMIND_AGENT_KNIGHT_TOKEN'],
  [413, 'as large as a photo'],
  [200, 'not A2A'],
])('status %s is told in plain words', async (status, words) => {
  const { agent, ask } = await knight();
  agent.intercept = ({ method }, response) => method === 'POST' && response.writeHead(status).end('Hello.');
  await expect(ask()).rejects.toThrow(words);
});

test.each([TOKEN, INSTRUCTION])('an agent that repeats a secret is not quoted: %s', async (secret) => {
  const { agent, faultOf } = await knight();
  agent.act = (task) => task.status('REJECTED', `No: ${secret}`);
  expect((await faultOf({ prompt: { ...PROMPT, own: INSTRUCTION } })).problem).toBe(
    'The agent knight turned the task down.',
  );
});

test.each([
  ['/cards/knight', '/cards/knight'],
  ['', '/.well-known/agent.json'],
])('given the address "%s", a card at %s is found', async (given, path) => {
  const agent = await startAgent();
  agent.intercept = ({ method, url }, response) =>
    method === 'GET' && (url === path ? response.end(JSON.stringify(agent.card)) : response.writeHead(404).end());
  const { ask } = await openAdapter({
    PIECEMIND_AGENTS: `knight=${agent.url}${given}`,
    PIECEMIND_MODELS: 'a2a/knight',
  });
  expect((await ask()).text).toBe(ANSWER);
});

test.each([404, 405, 500])(
  "an endpoint that answers a GET with %i is met with the advice to give the card's address",
  async (status) => {
    const { agent, ask } = await knight({ path: '/rpc' });
    agent.intercept = ({ url }, response) => response.writeHead(url === '/rpc' ? status : 404).end();
    await expect(ask()).rejects.toThrow(
      /no A2A card.*give the address of its card in PIECEMIND_AGENTS.*agent-card\.json/,
    );
  },
);

test('the check says what is amiss in a card', async () => {
  const { agent, check } = await knight({ version: '0.3', streaming: false }, '');
  Object.assign(agent.card, { defaultInputModes: ['text/plain'], security: [{ bearer: [] }] });
  expect(await check()).toMatchObject({
    summary: expect.stringContaining('on A2A 0.3, not streamed'),
    warnings: [expect.stringContaining('not list image/jpeg'), expect.stringContaining('PIECEMIND_AGENT_KNIGHT_TOKEN')],
  });
});

test('the check takes no other JSON for a card', async () => {
  const { agent, check } = await knight();
  agent.card = { hello: 'world' };
  await expect(check()).rejects.toThrow('The agent knight has no A2A card at its address.');
});
