// Installs the package outside the checkout, and uses each thing that it has to bring along.
// With --git it installs the last commit from a git URL; otherwise, the file that `npm pack` makes.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Program, scratchFolder } from '../test/support/basics.ts';
import { paragraph, pdfOf, wordOf } from '../test/support/documents.ts';
import { webGame } from '../test/support/web.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = scratchFolder();
const command = join(folder, 'node_modules', '.bin', 'piecemind');
const npm = (args: string[], cwd: string) => execFileSync('npm', args, { cwd, stdio: ['ignore', 2, 2] });
const run = (file: string, args: string[], cwd = folder) =>
  execFileSync(file, args, { cwd, env: { PATH: process.env.PATH }, encoding: 'utf8' });

function packed() {
  npm(['pack', '--silent', '--pack-destination', folder], root);
  return join(folder, readdirSync(folder)[0]);
}

let server: Program | undefined;
try {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root)}` : packed();
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ private: true, allowScripts: { 'better-sqlite3': true } }),
  );
  npm(['install', '--no-audit', '--no-fund', source], folder);

  assert.equal(
    run(command, ['--version']).trim(),
    JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version,
  );
  assert.equal(run(command, ['demo', '--once']).match(/MOVE: /g)?.length, 4);

  server = new Program([], { PORT: '0' }, folder, [command]);
  const [, origin] = await server.says(/Web table: (\S+)/);
  const { manager, manage } = await webGame(origin);
  const { html } = await manager.get(manage);
  assert.match(html, /COIN RUSH/);
  for (const [asset] of html.matchAll(/\/static\/[^"]+/g)) assert.equal((await manager.get(asset)).status, 200, asset);
  for (const rules_file of [pdfOf([['Step once.']]), wordOf(paragraph('Step once.'))]) {
    assert.match((await manager.post(`${manage}/rules`, { rules_file })).text, /Read 10 characters/);
  }

  const rehearse = [
    'node_modules/tsx/dist/cli.mjs',
    'scripts/rehearse.ts',
    '--program',
    command,
    'test/fixtures/orientation-6.heic',
  ];
  assert.equal(run(process.execPath, rehearse, root).match(/MOVE: /g)?.length, 3);
  console.log(
    'The installed command played the demo, served its pages, read PDF and Word, and played a HEIC in Discord.',
  );
} finally {
  await server?.stop();
  rmSync(folder, { recursive: true });
}
