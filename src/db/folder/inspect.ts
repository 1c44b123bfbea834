// For `doctor`: checks a data folder as `openStore` would, but changes nothing, and works while games run.

import { existsSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import type Database from 'better-sqlite3';
import { attempt, UserError } from '../../game/errors.ts';
import { loadDriver, openDatabase } from '../driver.ts';
import { migrate } from '../migrate.ts';
import { Sql } from '../sql.ts';
import { openReadOnly } from '../store.ts';
import { DATABASE_FILE, explain, isInUse, nearestFolder, requireWritable } from './folder.ts';

export interface FolderReport {
  freeBytes: number;
  /** A running Piecemind holds the folder's lock. */
  inUse: boolean;
  /** The Discord channels that have games. */
  channelIds: string[];
}

/** A dry run: the transaction is never committed, so closing the connection rolls the migrations back. */
function tryMigrating(folder: string): void {
  let db: Database.Database | undefined;
  try {
    db = openDatabase(join(folder, DATABASE_FILE));
    db.exec('BEGIN IMMEDIATE');
    migrate(db);
  } catch (error) {
    throw explain(error, folder);
  } finally {
    db?.close();
  }
}

export function inspectFolder(folder: string): FolderReport {
  loadDriver();
  requireWritable(folder);
  const inUse = isInUse(folder);
  const { bavail, bsize } = statfsSync(nearestFolder(folder));
  const freeBytes = bavail * bsize;
  if (freeBytes === 0) throw explain({ code: 'ENOSPC' }, folder);
  if (!existsSync(join(folder, DATABASE_FILE))) return { freeBytes, inUse, channelIds: [] };
  const sql = new Sql(openReadOnly(folder));
  try {
    const integrity = attempt(() => sql.connection.pragma('quick_check', { simple: true }));
    if (integrity !== 'ok') throw new UserError(`The database in ${folder} is damaged: restore a backup.`);
    if (!inUse) tryMigrating(folder);
    // The database may not be migrated yet, so this reads only what every format has.
    const hasChannels = sql.get("SELECT 1 FROM sqlite_schema WHERE name = 'channels'");
    const channelIds = hasChannels ? sql.column<string>('SELECT channel_id FROM channels ORDER BY game_id DESC') : [];
    return { freeBytes, inUse, channelIds };
  } finally {
    sql.connection.close();
  }
}
