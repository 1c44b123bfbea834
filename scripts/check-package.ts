// Installs the package outside the checkout, by the commands in docs/hosting.md, and uses each thing that it has to
// bring along. With --git it installs the last commit from a git URL; otherwise, the file that `npm pack` makes.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Program, scratchFolder } from '../test/support/basics.ts';
import { SimulatedBoard } from '../test/support/board/board.ts';
import { paragraph, pdfOf, wordOf } from '../test/support/documents.ts';
import { webGame } from '../test/support/web.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = scratchFolder();
const command = join(folder, 'bin', 'piecemind');
const installed = join(folder, 'lib', 'node_modules', 'piecemind');
const manifest = (path: string) => JSON.parse(readFileSync(join(path, 'package.json'), 'utf8'));
const { version } = manifest(root);
const run = (file: string, args: string[], cwd = folder) =>
  execFileSync(file, args, { cwd, env: { PATH: process.env.PATH }, encoding: 'utf8' });

function install() {
  const section = readFileSync(join(root, 'docs/hosting.md'), 'utf8').split('## Installing\n')[1];
  const [fromClone, fromGit] = [...section.matchAll(/```sh\n(.*?)\n```/gs)].map(([, block]) => block);
  const [commands, cwd] = process.argv.includes('--git')
    ? [fromGit.replace('<git-url>', `git+${pathToFileURL(root)}`), folder]
    : [fromClone, root];
  for (const line of commands.split('\n')) {
    console.error(`$ ${line}`);
    const env = { ...process.env, npm_config_prefix: folder, npm_config_loglevel: 'warn' };
    execSync(line, { cwd, env, stdio: ['ignore', 2, 2] });
  }
}

let server: Program | undefined;
try {
  install();

  assert.equal(run(command, ['--version']).trim(), version);
  for (const name of ['discord.js', '@discordjs/ws', '@discordjs/rest']) {
    // Resolved as discord.js resolves it, since a second copy could be nested there.
    const nested = join(installed, 'node_modules/discord.js/node_modules', name);
    const used = existsSync(nested) ? nested : join(installed, 'node_modules', name);
    assert.equal(manifest(used).version, manifest(join(root, 'node_modules', name)).version, name);
  }
  for (const file of ['cmaps/LICENSE', 'cmaps/UniJIS-UCS2-H.bcmap', 'standard_fonts/LICENSE_FOXIT']) {
    assert.ok(existsSync(join(installed, 'dist/pdfjs', file)), file);
  }
  assert.equal(run(command, ['demo', '--once']).match(/MOVE: /g)?.length, 4);

  // OpenCV is loaded only by a worker, which no other step starts.
  const { alignPhotos } = await import(pathToFileURL(join(installed, 'dist/photos/align/aligner.js')).href);
  const board = new SimulatedBoard(1, ['hen'], 8);
  const [first, second] = [await board.shoot(), await board.shoot()];
  assert.equal(
    (
      await alignPhotos(
        () => first.sent,
        () => second.sent,
      )
    ).homography?.length,
    9,
  );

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
    'The installed command played the demo, aligned two photos, served its pages, read PDF and Word, and played a HEIC in Discord.',
  );
} finally {
  await server?.stop();
  rmSync(folder, { recursive: true });
  rmSync(join(root, `piecemind-${version}.tgz`), { force: true });
}
