import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { PHOTO } from '../support/photos.ts';
import { runProgram, scratch, watched } from '../support/playtest.ts';
import { runHere } from '../support/terminal.ts';

const runBuilt: typeof runHere = async (args, env, folder) => {
  const program = runProgram(args, env, folder);
  return { code: await program.exited, stdout: program.stdout, stderr: program.stderr };
};

async function playInTerminal(yaml: string, flags: string[], script, run = runHere) {
  const model = watched(await Anthropic.start());
  model.script = script;
  const folder = scratch();
  writeFileSync(join(folder, 'game.yaml'), yaml);
  writeFileSync(join(folder, 'board.jpg'), PHOTO.bytes);
  return { ...(await run(['play', 'game.yaml', 'board.jpg', ...flags], model.env, folder)), model, folder };
}

const TWO_TYPES =
  'name: T\nrules: Step.\npiece_types:\n  - { name: ant, description: Small. }\n  - { name: bee, description: Busy. }\n';

test("piecemind play plays a file's pieces, with their markers and instructions, and keeps nothing", async () => {
  const pieces = 'pieces:\n  - { type: ant, marker: red dot, instruction: Dig. }\n  - { type: ant, owner: Kit }\n';
  const script = () => ({ thinking: '\x1b[2Jcleared' });
  const { code, stdout, stderr, model, folder } = await playInTerminal(TWO_TYPES + pieces, [], script, runBuilt);
  expect([code, stderr.split('\n')[0]]).toEqual([0, 'A roll call is finding 1 piece. 0 of 2 have moved']);
  expect(stdout).toMatch(/ant 2 · Kit\n {2}MOVE: ant 2 steps forward.*All 2 pieces have moved · [\d,]+ tokens in/s);
  expect(stdout).not.toContain('\x1b');
  expect(model.lastPrompt('ant')).toMatch(/red dot.*Dig\./s);
  expect(readdirSync(folder)).toEqual(['board.jpg', 'game.yaml']);
});

test('with --json and no pieces listed it plays one of each type, and exits with 1 if one has no move', async () => {
  const { code, stdout } = await playInTerminal(
    TWO_TYPES,
    ['--json'],
    ({ piece }) => piece === 'bee' && { refusal: null },
  );
  expect(code).toBe(1);
  expect(JSON.parse(stdout).moves).toMatchObject([
    { piece: 'ant', state: 'moved', move: 'ant steps forward' },
    { piece: 'bee', state: 'failed', move: null, reason: expect.stringContaining('refused') },
  ]);
});

test('piecemind play --map writes the picture, and a lost or absent piece makes the exit code 1', async () => {
  for (const [bee, exit] of [
    ['200, 100', 0],
    ['lost', 1],
    ['off', 1],
  ] as const) {
    const { code, stdout, folder } = await playInTerminal(TWO_TYPES, ['--map', 'turn.PNG'], ({ piece }) => ({
      text: `MOVE: go\nAT_XY: ${piece === 'bee' ? bee : '100, 100'}\nTO_XY: 150, 200`,
    }));
    expect([code, stdout.includes('1 and 2 may meet')]).toEqual([exit, exit === 0]);
    expect(await sharp(`${folder}/turn.PNG`).metadata()).toMatchObject({ format: 'png' });
  }
});

test.each([
  [['play', 'a', 'b', '--map'], 2, /Write it as --map <file>/],
  [['play', 'a', 'b', '--map', 'map.txt'], 1, /End it with .jpg/],
  [['play', 'a', 'b.jpg', '--map', 'b.jpg'], 1, /would overwrite the photo/],
  [['play', 'a', 'b', '--map', 'nowhere/map.jpg'], 1, /Check that its folder exists/],
  [['--help'], 0, /Usage: piecemind/],
  [['play', '-h'], 0, /play <game.yaml> <photo>/],
  [['--version'], 0, /^\d+\.\d+\.\d+\n$/],
  [['dance'], 2, /no command "dance"/],
  [['demo', '--json'], 2, /no option --json/],
  [['play', 'game.yaml'], 2, /Usage: piecemind play/],
  [['play', 'nowhere.yaml', 'board.jpg'], 1, /nowhere.yaml cannot be read/],
  [['backup', 'copy.db'], 1, /There is no database/],
])('piecemind %j exits with %i', async (args, code, printed) => {
  const ran = await runHere(args, {}, scratch());
  expect([ran.code, code === 0 ? ran.stdout : ran.stderr]).toEqual([code, expect.stringMatching(printed)]);
});
