import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readGameFile } from '../../src/documents/game-file/game-file.ts';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { pdfOf } from '../support/documents.ts';
import { answering, drafting, isDraftCall, POND_DRAFT, POND_RULES } from '../support/drafts.ts';
import { copyOf, pageNumberOf, pagePhoto, REJECTED } from '../support/pages.ts';
import { PHOTO } from '../support/photos.ts';
import { runProgram, scratch, watched } from '../support/playtest.ts';
import { runHere } from '../support/terminal.ts';

async function terminal() {
  const model = watched(await Anthropic.start());
  const folder = scratch();
  const files = {
    'rules.txt': POND_RULES,
    '1.png': await pagePhoto(1),
    '2.png': await pagePhoto(2),
    'plain.pdf': pdfOf([['Hop.'], ['Swim.']]),
    'table.jpg': PHOTO.bytes,
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const run = (line: string, env = model.env) => runHere(line.split(' '), env, folder);
  return { model, folder, run };
}

test('piecemind draft prints a game file that piecemind play takes as it is', async () => {
  const { model, folder, run } = await terminal();
  const awkward = { question: 'Is "this": odd?\nname: Evil #1', quote: '', suggestion: '\x1b[2J--- yes' };
  model.script = drafting(answering({ questions: [...POND_DRAFT.questions, awkward] }));
  // The built program runs this one, since nothing else may reach its real standard output.
  const program = runProgram(['draft', 'rules.txt', '--setup', 'table.jpg'], model.env, folder);
  const [code, stdout] = [await program.exited, program.stdout];
  expect([code, model.calls[0]?.images.length]).toEqual([0, 1]);
  expect(stdout).toContain('# Question 1: May a frog hop over a snail?');
  expect(stdout).toContain('under a line that says "House rules"');
  expect(stdout).not.toContain('\x1b');
  expect(readGameFile(Buffer.from(stdout))).toMatchObject({
    receipt: '',
    blueprint: { name: 'Pond Patrol', rules: POND_RULES, settings: { takeTurns: true } },
  });
  writeFileSync(join(folder, 'game.yaml'), stdout);
  const [first, second] = POND_DRAFT.sides.map(({ name }) => name);
  expect(await run('play game.yaml table.jpg')).toMatchObject({
    stdout: expect.stringContaining('All 7 pieces have moved'),
    stderr: expect.stringContaining(`${first} plays this turn.`),
  });
  const { side, moves } = JSON.parse((await run(`play game.yaml table.jpg --json --side ${second}`)).stdout);
  expect(new Set([side, ...moves.map((move) => move.side)])).toEqual(new Set([second]));
  expect((await run('play game.yaml table.jpg --side Teal')).stderr).toContain('There is no side "Teal"');
});

test('it reads photographed pages in order, and drafts nothing from half of them', async () => {
  const { model, run } = await terminal();
  model.script = (call) => (isDraftCall(call) ? answering() : copyOf(call));
  expect(readGameFile(Buffer.from((await run('draft 2.png 1.png')).stdout)).blueprint.rules).toMatch(/Rule 2.*Rule 1/s);
  model.script = (call) => (pageNumberOf(call) === 2 ? REJECTED : copyOf(call));
  expect(await run('draft 1.png 2.png')).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/Page 1:\n.*Rule 1.*Could not read page 2/s),
  });
});

test('--all-pages has a plain PDF read, and a draft that fails does not lose that text', async () => {
  const { model, run } = await terminal();
  model.script = (call) => ({ text: isDraftCall(call) ? 'Nonsense.' : '<page>Seen.</page>' });
  expect(await run('draft plain.pdf')).toMatchObject({ code: 1, stdout: '' });
  expect(model.calls.every(isDraftCall)).toBe(true);
  const { code, stdout, stderr } = await run('draft plain.pdf --all-pages');
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Reading 2 pages\..* about \$.*no piece types/s)]);
  expect(readGameFile(Buffer.from(stdout)).blueprint).toMatchObject({ rules: 'Seen.\n\nSeen.', pieceTypes: [] });
});

test('sides whose counts are open are not reported as made', async () => {
  const { model, run } = await terminal();
  const sides = POND_DRAFT.sides.map((side) => ({ ...side, pieces: [{ type: side.pieces[0].type, count: null }] }));
  model.script = drafting(answering({ sides }));
  expect((await run('draft rules.txt')).stderr).toMatch(/and 0 sides.*could not tell.*With --setup/s);
});

test('mistakes are refused before anything is paid for', async () => {
  const { model, run } = await terminal();
  expect((await run('draft')).code).toBe(2);
  expect((await run('draft 1.png lost.pdf')).stderr).toContain('lost.pdf cannot be read');
  expect((await run('draft 1.png --setup rules.txt')).stderr).toMatch(/not a photo/i);
  expect((await run('draft rules.txt', {} as never)).stderr).toContain('needs a model');
  expect(model.calls).toEqual([]);
});
