import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Every file that the build's output depends on, as paths from the project's root. */
export function buildInputs() {
  const sources = readdirSync('src', { recursive: true, withFileTypes: true })
    // Editors keep swap files and backups beside the source, such as ".app.ts.swp" and "app.ts~".
    .filter((entry) => entry.isFile() && !/^\.|~$|\.test\.tsx?$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));
  return ['package-lock.json', 'tsconfig.json', 'scripts/build.js', ...sources.sort()];
}
