// Runs Piecemind, and builds and restarts it whenever a source file changes. Arguments are passed on to it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { buildInputs } from './sources.js';

const POLL_MS = 300;

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Polled, because `fs.watch` on Linux loses a file that an editor saves by replacing it. */
function modificationTimes() {
  return buildInputs()
    .map((file) => `${file} ${statSync(file, { throwIfNoEntry: false })?.mtimeMs}`)
    .join('\n');
}

let stopping = false;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => {
    stopping = true;
  });
}

while (!stopping) {
  const builtFrom = modificationTimes();
  const isBuilt = spawnSync(process.execPath, ['scripts/bootstrap.js'], { stdio: 'inherit' }).status === 0;
  const program = isBuilt && spawn(process.execPath, ['dist/main.js', ...process.argv.slice(2)], { stdio: 'inherit' });
  const exited = program && once(program, 'exit');
  console.error('Watching src/ for changes. Ctrl+C stops.');
  while (!stopping && modificationTimes() === builtFrom) await sleep(POLL_MS);
  // The data folder and the port are free only once the old process has gone.
  if (program) program.kill();
  await exited;
}
