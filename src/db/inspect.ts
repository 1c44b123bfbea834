// Looks at a data folder without taking its lock, so that it works while games run.
import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../game/errors.ts';
import { ChannelRows } from './channels.ts';
import { Sql } from './sql.ts';
import { DATABASE_FILE, openReadOnly } from './store.ts';

export interface FolderReport {
  freeBytes: number;
  /** The Discord channels that have games. */
  channelIds: string[];
}

function isSound(sql: Sql): boolean {
  try {
    return sql.connection.pragma('quick_check', { simple: true }) === 'ok';
  } catch {
    return false;
  }
}

export function inspectFolder(folder: string): FolderReport {
  let nearest = folder;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    if (!statSync(nearest).isDirectory()) throw new Error('Not a folder');
    accessSync(nearest, constants.W_OK);
  } catch {
    throw new UserError(`Piecemind cannot write to ${folder}: set PIECEMIND_DATA_DIR to a folder that it may use.`);
  }
  const { bavail, bsize } = statfsSync(nearest);
  const freeBytes = bavail * bsize;
  if (!existsSync(join(folder, DATABASE_FILE))) return { freeBytes, channelIds: [] };
  const sql = new Sql(openReadOnly(folder));
  try {
    if (!isSound(sql)) throw new UserError(`The database in ${folder} is damaged: restore a backup.`);
    const hasChannels = sql.get("SELECT 1 FROM sqlite_schema WHERE name = 'channels'");
    return { freeBytes, channelIds: hasChannels ? new ChannelRows(sql).list().map(({ channelId }) => channelId) : [] };
  } finally {
    sql.connection.close();
  }
}
