// The data folder: its permissions, its lock, and the messages for when it cannot be used.

import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type Database from 'better-sqlite3';
import { attempt, UserError } from '../../game/errors.ts';
import { openDatabase, sqliteCode } from '../driver.ts';

export const DATABASE_FILE = 'piecemind.db';
const LOCK_FILE = 'piecemind.lock';
const FILES = [DATABASE_FILE, `${DATABASE_FILE}-wal`, `${DATABASE_FILE}-shm`, LOCK_FILE];
/** Long enough for another command, which takes the lock only to see whether it is free, to let it go. */
const LOCK_WAIT_MS = 250;
/** Where deploy/piecemind.service keeps the data. */
const SERVICE_FOLDER = '/var/lib/piecemind';

function cannotWrite(folder: string): UserError {
  return new UserError(`Piecemind cannot write to ${folder}: set PIECEMIND_DATA_DIR to a folder that it may use.`);
}

/** Turns an error from SQLite or the file system into a `UserError` that names the fix. Others are returned as they are. */
export function explain(error: unknown, folder: string): unknown {
  const code = sqliteCode(error) || String((error as NodeJS.ErrnoException).code);
  if (code === 'SQLITE_BUSY') {
    return new UserError(
      `Another Piecemind is already using ${folder}: stop it first, or set PIECEMIND_DATA_DIR to another folder.`,
      'conflict',
    );
  }
  if (/NOTADB|CORRUPT|^SQLITE_ERROR$/.test(code)) {
    return new UserError(
      `${join(folder, DATABASE_FILE)} is damaged or is not a Piecemind database: restore a backup, or set PIECEMIND_DATA_DIR to another folder.`,
    );
  }
  if (/FULL|ENOSPC|IOERR/.test(code)) {
    return new UserError(`The disk that holds ${folder} is full or failing: free some space and start again.`);
  }
  return /CANTOPEN|READONLY|EACCES|EPERM|EROFS|ENOTDIR|EEXIST|ENOENT/.test(code) ? cannotWrite(folder) : error;
}

function isUsable(path: string, kind: 'isFile' | 'isDirectory'): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK | (kind === 'isDirectory' ? constants.X_OK : 0));
    return statSync(path)[kind]();
  } catch {
    return false;
  }
}

/** Unlike `existsSync`, this is true of a broken link, such as one to a disk that is not plugged in. */
function hasEntry(path: string): boolean {
  return attempt(() => lstatSync(path)) !== undefined;
}

/** The folder itself if it exists, and otherwise its nearest parent that does. */
export function nearestFolder(folder: string): string {
  return hasEntry(folder) || dirname(folder) === folder ? folder : nearestFolder(dirname(folder));
}

/** SQLite opens a file that it cannot write without complaint, and fails only at the first change. */
export function requireWritable(folder: string): void {
  if (!isUsable(nearestFolder(folder), 'isDirectory')) throw cannotWrite(folder);
  const unwritable = FILES.map((name) => join(folder, name)).find(
    (file) => hasEntry(file) && !isUsable(file, 'isFile'),
  );
  if (unwritable) {
    throw new UserError(
      `Piecemind cannot write to ${unwritable}: make it a file that this user owns and may write (chown, chmod 600), or set PIECEMIND_DATA_DIR to another folder.`,
    );
  }
}

export function requireDatabase(folder: string): void {
  if (existsSync(join(folder, DATABASE_FILE))) return;
  const service =
    folder !== SERVICE_FOLDER && hasEntry(SERVICE_FOLDER)
      ? ` For the systemd service, run it as root with PIECEMIND_DATA_DIR=${SERVICE_FOLDER}.`
      : '';
  throw new UserError(
    `There is no database in ${folder}: run this where Piecemind runs, or set PIECEMIND_DATA_DIR.${service}`,
  );
}

/** Lets only this user read the data. A folder that also holds other files, such as a home folder, keeps its mode. */
export function makePrivate(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // The files are created here, so that they are never readable by others. SQLite gives its log the database's mode.
  for (const file of [DATABASE_FILE, LOCK_FILE].map((name) => join(folder, name)))
    if (!existsSync(file)) writeFileSync(file, '', { mode: 0o600, flag: 'a' });
  const isOurs = readdirSync(folder).every((name) => /^(piecemind\.(db|lock|request)|\.DS_Store$)/.test(name));
  for (const path of [...FILES.map((name) => join(folder, name)), ...(isOurs ? [folder] : [])]) {
    // The file may not exist, or its mode may be fixed. `privacyAdvice` warns the host of the second case.
    attempt(() => chmodSync(path, path === folder ? 0o700 : 0o600));
  }
}

/** Empty unless other users of this machine can read the database. Windows has no such modes. */
export function privacyAdvice(folder: string): string {
  const file = join(folder, DATABASE_FILE);
  const isOpen = (path: string): boolean => (statSync(path).mode & 0o077) !== 0;
  return process.platform !== 'win32' && isOpen(file) && isOpen(folder)
    ? `Other users of this computer can read ${file}, and Piecemind cannot change that. Keep it in a folder of your own, on a disk that has file modes.`
    : '';
}

/** The operating system drops this lock when the process dies, so a crash leaves nothing to clean up. */
export function lockFolder(folder: string): Database.Database {
  const lock = openDatabase(join(folder, LOCK_FILE), { timeout: LOCK_WAIT_MS });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock.close();
    throw error;
  }
}

/** Whether a running Piecemind has the folder. */
export function isInUse(folder: string): boolean {
  if (!existsSync(join(folder, LOCK_FILE))) return false;
  try {
    lockFolder(folder).close();
    return false;
  } catch (error) {
    if (sqliteCode(error) === 'SQLITE_BUSY') return true;
    throw explain(error, folder);
  }
}
