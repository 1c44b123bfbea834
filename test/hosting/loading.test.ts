// What the built program loads, and what it says when SQLite cannot be loaded.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { BUILT, Program } from '../support/basics.ts';
import { preparePlaytest, runProgram, scratch } from '../support/playtest.ts';

const ROOT = dirname(dirname(BUILT));
const LARGE = ['discord.js', '@anthropic-ai/sdk', 'openai', '@hono/node-server', '@modelcontextprotocol/server'];

/** Runs a command until it prints `ready`, and returns the large packages that it imported. */
async function largeImports(args: string[], env: object, ready: RegExp) {
  const [log, hooks, register] = ['log', 'hooks.mjs', 'register.mjs'].map((name) => join(scratch(), name));
  writeFileSync(
    hooks,
    `import { appendFileSync } from 'node:fs';
    export const resolve = (name, context, next) => (appendFileSync(${JSON.stringify(log)}, name + '\\n'), next(name));`,
  );
  writeFileSync(register, `import { register } from 'node:module'; register('${pathToFileURL(hooks)}');`);
  await runProgram(args, { PORT: '0', ...env, NODE_OPTIONS: `--import=${pathToFileURL(register)}` }).says(ready);
  const imported = readFileSync(log, 'utf8').split('\n');
  return LARGE.filter((name) => imported.includes(name));
}

test('a table or a provider is loaded only when it is set up', async () => {
  const { env } = await preparePlaytest();
  expect(await largeImports(['demo', '--once'], env, /SCRIPTED DEMO/)).toEqual([]);
  expect(await largeImports([], {}, /Web table/)).toEqual(['@hono/node-server']);
  expect(await largeImports([], env, /Web table/)).toEqual(['discord.js', '@anthropic-ai/sdk', '@hono/node-server']);
});

test('without the SQLite addon, starting and doctor both name the fix', async () => {
  const copy = scratch();
  for (const name of ['dist', 'examples', 'package.json'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  mkdirSync(join(copy, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (!name.startsWith('better-sqlite3'))
      symlinkSync(join(ROOT, 'node_modules', name), join(copy, 'node_modules', name));
  }
  const [start, doctor] = ['start', 'doctor'].map(
    (command) => new Program([command], { PORT: '0' }, scratch(), [join(copy, 'dist/main.js')]),
  );
  onTestFinished(async () => void (await start.stop('SIGKILL')));
  const sentence = expect.stringMatching(/^The SQLite addon .* Piecemind again.*\n$/);
  expect([await start.exited, start.stderr]).toEqual([1, sentence]);
  expect([await doctor.exited, doctor.stdout]).toEqual([1, expect.stringContaining(`✗ Data folder: ${start.stderr}`)]);
});
