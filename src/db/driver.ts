// Loads better-sqlite3. Version 13 ships its binaries, but crashes a Node that lacks Node-API 10 (before 22.14).
// Such a Node gets version 12, which an install script has to build for it.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type Database from 'better-sqlite3';
import { UserError } from '../game/errors.ts';

const NEEDS_VERSION_12 = Number(process.versions.napi) < 10;

let driver: typeof Database | undefined;

function notLoaded(cause: unknown): UserError {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const fix = NEEDS_VERSION_12
    ? 'Use Node 22.14 or later, where nothing has to be built. Or install Python, make and a C++ compiler, and then install Piecemind again with install scripts allowed.'
    : `Install Piecemind again. If that does not help, this system (${process.platform}, ${process.arch}) has no ready-made build: run "npm run build-release" in node_modules/better-sqlite3 there.`;
  const problem = `The SQLite addon in ${root} is missing, or was not built for Node ${process.versions.node}.`;
  return Object.assign(new UserError(`${problem} ${fix}`), { cause });
}

/** Throws a `UserError` that names the fix if the addon cannot run on this Node. */
export function loadDriver(): typeof Database {
  if (driver) return driver;
  try {
    const loaded: typeof Database = createRequire(import.meta.url)(
      NEEDS_VERSION_12 ? 'better-sqlite3-12' : 'better-sqlite3',
    );
    // The package loads its binary only when a database is first opened.
    new loaded(':memory:').close();
    driver = loaded;
    return driver;
  } catch (error) {
    throw notLoaded(error);
  }
}

export function openDatabase(file: string, options?: Database.Options): Database.Database {
  return new (loadDriver())(file, options);
}

/** SQLite's code for an error, such as `SQLITE_BUSY`. Empty for an error from anywhere else. */
export function sqliteCode(error: unknown): string {
  return driver && error instanceof driver.SqliteError ? error.code : '';
}
