import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { ANSWER, startAgent } from '../stand-ins/agent.ts';
import { Program, until } from '../support/basics.ts';
import { engineOn, openEngine } from '../support/engine.ts';
import { scratch } from '../support/playtest.ts';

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

test('an agent gets the prompt, the photo and the token, and its move costs nothing', async () => {
  const { agent, newGame, store } = await table();
  const { answers, turn, spending } = await newGame({ instruction: INSTRUCTION }).play();
  expect(answers[0]).toMatchObject({ state: 'moved', text: 'Leap to c3.', model: 'a2a/knight', thinking: '' });
  expect(agent.tasks).toEqual([{ prompt: expect.stringContaining(INSTRUCTION), photos: [store.photos.jpeg(turn.id)] }]);
  expect(new Set(agent.requests.map((each) => each.authorization))).toEqual(new Set([`Bearer ${TOKEN}`]));
  expect([spending.unpricedCalls, store.calls.usdToday(), agent.cancelled]).toEqual([0, 0, 0]);
});

test('Cancel cancels the task', async () => {
  const { agent, newGame, services, store } = await table();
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

test('neither a body that is not A2A nor a secret that an agent repeats is logged', async () => {
  const { agent, answer, logged } = await table();
  agent.act = (task) => task.status('REJECTED', `No: ${TOKEN} ${INSTRUCTION}`);
  expect((await answer({ instruction: INSTRUCTION })).text).toContain('turned the task down.');
  agent.intercept = ({ method }, response) => method === 'POST' && response.end(INSTRUCTION);
  expect((await answer()).text).toContain('not A2A');
  for (const secret of [TOKEN, INSTRUCTION]) expect(logged.join()).not.toContain(secret);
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

const EXAMPLE = fileURLToPath(new URL('../../examples/agent.js', import.meta.url));

async function example() {
  const program = new Program(['0'], {}, scratch(), [EXAMPLE]);
  onTestFinished(async () => void (await program.stop()));
  const [, agents] = await program.says(/PIECEMIND_AGENTS=(\S+)\n/);
  return { PIECEMIND_AGENTS: agents, PIECEMIND_MODELS: 'a2a/knight', PORT: '0' };
}

async function run(args: string[], env) {
  const program = new Program(args, env, scratch());
  program.child.stdin?.end();
  return { code: await program.exited, said: program.stdout + program.stderr };
}

test('the example agent plays, even with no model to call the roll', async () => {
  const { newGame, store } = await openEngine(await example());
  const { answers, turn } = await newGame({ count: 2, settings: { rollCall: true } }).play();
  expect(answers.map(({ text }) => text)).toEqual(['Stay where I am.', 'Stay where I am.']);
  expect(answers[1].speech).toBe(
    `I am ant 2, and I am scripted. I was sent a photo of ${store.photos.jpeg(turn.id)?.length} bytes.`,
  );
});

test('doctor reads the card and plays a turn, and setup asks nothing about an agent', async () => {
  const env = await example();
  const { code, said } = await run(['doctor', '--live'], env);
  expect(said).toContain('✓ a2a/knight: its card says "Scripted example", on A2A 1.0, streamed.');
  expect(said).toContain('! a2a/knight, live: it answers.');
  expect(said).not.toMatch(/, (tool|cache|upload):/);
  expect(code).toBe(0);
  expect(await run(['setup'], env)).toEqual({ code: 0, said: expect.stringContaining('Nothing was changed.') });
});
