import { readdirSync, rmSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { Program, scratchFolder, until } from '../support/basics.ts';
import { runProgram } from '../support/playtest.ts';
import { Visitor } from '../support/web.ts';

let folder: string;
let TMPDIR: string;
let once: Program;

// Scripted pieces write at a reader's pace, so this turn is played while the first test waits for its own.
beforeAll(() => {
  [folder, TMPDIR] = [scratchFolder(), scratchFolder()];
  once = new Program(['demo', '--once'], { TMPDIR }, folder);
  return async () => {
    await once.stop('SIGKILL');
    for (const each of [folder, TMPDIR]) rmSync(each, { recursive: true });
  };
});

test('with no settings at all it serves the web table, says what to set, and offers a scripted demo', async () => {
  const program = runProgram([], { PORT: '0' });
  const [, origin] = await program.says(/Web table: (\S+).*demo with scripted pieces/s);
  expect(program.stdout).toMatch(/ANTHROPIC_API_KEY.*DISCORD_TOKEN/s);
  const visitor = new Visitor(origin);
  expect((await visitor.get('/')).text).toMatch(/Try the scripted demo.*ANTHROPIC_API_KEY.*DISCORD_TOKEN/);
  const { path: seat } = await visitor.post('/demo');
  await visitor.post(`${seat}/turns`);
  const { text } = await until(() => visitor.get(seat).then((page) => page.text.includes('All 4 pieces') && page));
  expect(text.match(/Scripted, not a real model/g)).toHaveLength(4);

  // A copy of the demo is a real game, which the script never answers for.
  const copy = await visitor.post(`${seat.slice(0, 11)}/clone`);
  const real = await visitor.post(copy.path.slice(0, 11), { name: 'Kit' });
  await visitor.post(`${real.path}/pieces`, { type: /<option value="(\d+)"/.exec(real.html)?.[1] ?? '' });
  expect((await visitor.sendPhoto(real.path)).text).toContain('has not set up a model yet');
  expect([await program.stop(), program.stderr]).toEqual([0, '']);
});

test('piecemind demo opens that game, and with --once prints a turn; neither keeps anything', async () => {
  const served = runProgram(['demo'], { PORT: '0', TMPDIR }, folder);
  const [, origin, path] = await served.says(/Open (http:[^/]*\/\/[^/]+)(\S+)/);
  expect((await new Visitor(origin).get(path)).text).toMatch(/Scripted demo.*Play a scripted turn/);
  expect([await served.stop('SIGINT'), await once.exited]).toEqual([0, 0]);
  expect(once.stdout).toMatch(/^SCRIPTED DEMO/);
  expect(once.stdout.match(/MOVE: /g)).toHaveLength(4);
  expect([...readdirSync(folder), ...readdirSync(TMPDIR)]).toEqual([]);
});
