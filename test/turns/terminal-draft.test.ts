import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readGameFile } from '../../src/documents/game-file/game-file.ts';
import { answering, drafting, isDraftCall, POND_DRAFT, POND_RULES } from '../support/drafts.ts';
import { copyOf, pageNumberOf, pagePhoto, REJECTED } from '../support/pages.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, preparePlaytest, runProgram, scratch } from '../support/playtest.ts';

async function terminal() {
  const { model } = await preparePlaytest();
  const folder = scratch();
  const files = {
    'rules.txt': POND_RULES,
    '1.png': await pagePhoto(1),
    '2.png': await pagePhoto(2),
    'table.jpg': PHOTO.bytes,
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  async function run(line: string, env = model.env) {
    const program = runProgram(line.split(' '), env, folder);
    return { code: await program.exited, stdout: program.stdout, stderr: program.stderr };
  }
  return { model, folder, run };
}

test('piecemind draft prints a game file that piecemind play and /newgame take as it is', async () => {
  const { model, folder, run } = await terminal();
  const awkward = { question: 'Is "this": odd?\nname: Evil #1', quote: '', suggestion: '\x1b[2J--- yes' };
  model.script = drafting(answering({ questions: [...POND_DRAFT.questions, awkward] }));
  const { code, stdout } = await run('draft rules.txt --setup table.jpg');
  expect([code, model.calls[0]?.images.length]).toEqual([0, 1]);
  expect(stdout).toContain('# Question 1: May a frog hop over a snail?');
  expect(stdout).not.toContain('\x1b');
  expect(readGameFile(Buffer.from(stdout))).toMatchObject({
    receipt: '',
    blueprint: { name: 'Pond Patrol', rules: POND_RULES, settings: { takeTurns: true } },
  });
  writeFileSync(join(folder, 'game.yaml'), stdout);
  expect((await run('play game.yaml table.jpg')).stdout).toContain('All 7 pieces have moved');
  const { ana } = await emptyPlaytest();
  const made = await ana.run('/newgame', { game_file: { name: 'game.yaml', bytes: Buffer.from(stdout) } });
  expect(made.text).toMatch(/Pond Patrol.* is ready/);
});

test('it reads photographed pages in order, and drafts nothing from half of them', async () => {
  const { model, run } = await terminal();
  model.script = (call) => (isDraftCall(call) ? answering() : copyOf(call));
  expect(readGameFile(Buffer.from((await run('draft 2.png 1.png')).stdout)).blueprint.rules).toMatch(/Rule 2.*Rule 1/s);
  model.script = (call) => (pageNumberOf(call) === 2 ? REJECTED : copyOf(call));
  expect(await run('draft 1.png 2.png')).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('Could not read page 2'),
  });
});

test('mistakes are refused before anything is paid for', async () => {
  const { model, run } = await terminal();
  expect((await run('draft')).code).toBe(2);
  expect((await run('draft 1.png lost.pdf')).stderr).toContain('lost.pdf cannot be read');
  expect((await run('draft 1.png --setup rules.txt')).stderr).toMatch(/not a photo/i);
  expect((await run('draft rules.txt', {} as never)).stderr).toContain('needs a model');
  expect(model.calls).toEqual([]);
});
