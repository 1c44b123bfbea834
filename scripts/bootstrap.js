// Installs and builds whatever is missing or out of date, so that a fresh clone needs only `npm start`.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function fail(message) {
  console.error(message);
  process.exit(1);
}

function fingerprint(files) {
  // The SQLite addon is compiled for one Node version, so a new Node counts as a change.
  const hash = createHash('sha256').update(process.versions.modules);
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function refresh({ stamp, files, doing, command, advice }) {
  const wanted = fingerprint(files);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error(doing);
  // Output goes to stderr, which leaves stdout to the command that follows.
  if (spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] }).status !== 0) fail(advice);
  writeFileSync(stamp, wanted);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`Piecemind needs Node 20.19 or later and this is ${process.versions.node}: get a newer one from nodejs.org.`);
}

refresh({
  stamp: 'node_modules/.piecemind-installed',
  files: ['package-lock.json'],
  doing: 'Installing packages. The first time, this can take a few minutes.',
  command: 'npm ci --include=dev --no-audit --no-fund',
  advice: 'The packages could not be installed: check the connection and the lines above, then run this again.',
});

const sources = readdirSync('src', { recursive: true })
  .map((name) => join('src', name))
  .filter((file) => statSync(file).isFile() && !file.endsWith('.test.ts'))
  .sort();

refresh({
  stamp: 'dist/.built',
  files: ['package-lock.json', 'tsconfig.json', 'scripts/build.js', ...sources],
  doing: 'Building.',
  command: 'npm run --silent build',
  advice: 'The build failed: mend the errors above, then run this again.',
});
