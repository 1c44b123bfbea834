import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, UserError } from '../../game/errors.ts';
import { openDatabase } from '../driver.ts';
import { Sql } from '../sql.ts';
import { openReadOnly } from '../store.ts';
import { DATABASE_FILE, requireDatabase } from './folder.ts';

/**
 * A game that was deleted during the backup is still in the write-ahead log. The process that deleted it may have
 * stopped since, so the log is emptied here.
 */
function emptyLog(folder: string): void {
  const db = openDatabase(join(folder, DATABASE_FILE), { fileMustExist: true });
  new Sql(db).emptyLog();
  db.close();
}

/** Writes a consistent snapshot, even while games run. The file gets its final name only once it is complete. */
export function backUp(folder: string, file: string): void {
  requireDatabase(folder);
  if (existsSync(file)) throw new UserError(`${file} is there already: give the backup a new name.`);
  const db = openReadOnly(folder);
  const partial = `${file}.${process.pid}.partial`;
  try {
    // The file is created here, so that it is never readable by others.
    writeFileSync(partial, '', { mode: 0o600 });
    db.pragma('synchronous = FULL');
    db.prepare('VACUUM INTO ?').run(partial);
    renameSync(partial, file);
  } catch {
    if (existsSync(partial)) rmSync(partial);
    throw new UserError(`${file} could not be written: check that its folder exists, is yours, and has room.`);
  } finally {
    db.close();
    // If this fails, the backup is whole all the same, and the next start empties the log.
    attempt(() => emptyLog(folder));
  }
}
