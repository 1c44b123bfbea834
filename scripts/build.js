// Plain JavaScript, like bootstrap.js: it has to run before anything is compiled.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
for (const project of ['.', 'src/web/client']) {
  const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}
cpSync('src/web/static', 'dist/web/static', { recursive: true });
// Of pdfjs-dist's 70 MB, reading a PDF needs only these. Each folder holds its own licences.
for (const name of ['cmaps', 'standard_fonts', 'LICENSE']) {
  cpSync(`node_modules/pdfjs-dist/${name}`, `dist/pdfjs/${name}`, { recursive: true });
}
chmodSync('dist/main.js', 0o755);
