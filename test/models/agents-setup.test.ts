import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { gatherSettings, readConfig } from '../../src/host/config.ts';
import { startAgent } from '../stand-ins/agent.ts';
import { Program } from '../support/basics.ts';
import { openEngine } from '../support/engine.ts';
import { scratch } from '../support/playtest.ts';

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

test('doctor says what is amiss in a card', async () => {
  const [blind, absent] = [await startAgent({ version: '0.3', streaming: false }), await startAgent()];
  Object.assign(blind.card, { defaultInputModes: ['text/plain'], security: [{ bearer: [] }] });
  absent.card = { hello: 'world' };
  const agents = `blind=${blind.url},absent=${absent.url}`;
  const { code, said } = await run(['doctor'], { PIECEMIND_AGENTS: agents, PIECEMIND_MODELS: 'a2a/blind', PORT: '0' });
  expect(said).toMatch(/not list image\/jpeg.*Set PIECEMIND_AGENT_BLIND_TOKEN.*on A2A 0\.3, not streamed/s);
  expect(said).toContain('✗ a2a/absent: The agent absent has no A2A card at its address.');
  expect(code).toBe(1);
});

test('.env knows the names, and a named agent is on offer', () => {
  const file = join(scratch(), '.env');
  writeFileSync(file, 'PIECEMIND_AGENTS=Red-Knight = https://a.test/k\nPIECEMIND_AGENT_RED_KNIGHT_TOKEN=Bearer abc\n');
  const { env, notes } = gatherSettings(file, {});
  const { pool, providers } = readConfig(env);
  expect(notes).toEqual([]);
  expect(pool.models.slice(1)).toEqual(['a2a/red-knight']);
  expect(providers['a2a/red-knight']).toMatchObject({ url: 'https://a.test/k', key: 'abc' });
});

test.each(['https://a.test', 'k=', 'k=ftp://a.test', 'k=https://u:p@a.test', 'a-b=http://a.test,a_b=http://b.test'])(
  'the list %s is refused',
  (list) => expect(() => readConfig({ PIECEMIND_AGENTS: list })).toThrow('PIECEMIND_AGENTS is not valid'),
);

test.each(['PIECEMIND_MODELS', 'PIECEMIND_FALLBACK_MODEL'])('an agent in %s needs an address', (name) =>
  expect(() => readConfig({ [name]: 'a2a/rook' })).toThrow('a2a/rook has no address'),
);
