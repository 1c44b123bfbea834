import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../game/errors.ts';
import { DATABASE_FILE, openReadOnly } from './store.ts';

/** The copy is of one moment, whatever is written meanwhile. It gets its name only once it is whole. */
export function backUp(folder: string, file: string): void {
  if (!existsSync(join(folder, DATABASE_FILE))) {
    throw new UserError(`There is no database in ${folder}: run this where Piecemind runs, or set PIECEMIND_DATA_DIR.`);
  }
  if (existsSync(file)) throw new UserError(`${file} is there already: give the backup a new name.`);
  const db = openReadOnly(folder);
  const draft = `${file}.${process.pid}.partial`;
  try {
    // Made first, so that it is private from its first byte.
    writeFileSync(draft, '', { mode: 0o600 });
    db.pragma('synchronous = FULL');
    db.prepare('VACUUM INTO ?').run(draft);
    renameSync(draft, file);
  } catch {
    if (existsSync(draft)) rmSync(draft);
    throw new UserError(`${file} could not be written: check that its folder exists, is yours, and has room.`);
  } finally {
    db.close();
  }
}
