import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { preparePlaytest, runProgram, scratch } from '../support/playtest.ts';

test("closing the terminal ends the demo, and removes the demo's database", async () => {
  const TMPDIR = scratch();
  const demo = runProgram(['demo'], { PORT: '0', TMPDIR });
  await demo.says(/Nothing is kept/);
  expect(readdirSync(TMPDIR)).toHaveLength(1);
  expect([await demo.stop('SIGHUP'), readdirSync(TMPDIR)]).toEqual([0, []]);
});

test.each([
  ['play game.yaml board.jpg', 'SIGTERM', 143],
  ['doctor --live', 'SIGINT', 130],
] as const)('"%s" in mid-turn leaves no database and no uploaded photo after %s', async (command, signal, code) => {
  const { model } = await preparePlaytest();
  model.script = () => ({ during: gate().opened });
  const [folder, TMPDIR] = [scratch(), scratch()];
  writeFileSync(join(folder, 'board.jpg'), PHOTO.bytes);
  const types = ['ant', 'bee'].map((name) => ({ name, description: 'Small.' }));
  writeFileSync(join(folder, 'game.yaml'), JSON.stringify({ name: 'Ants', rules: 'Step.', piece_types: types }));
  const program = runProgram(command.split(' '), { ...model.env, PORT: '0', TMPDIR }, folder);
  await until(() => model.calls.length > 0 && model.files.size === 1);
  expect([await program.stop(signal), model.files.size, readdirSync(TMPDIR)]).toEqual([code, 0, []]);
});
