import { join } from 'node:path';
import type Database from 'better-sqlite3';
import type { PieceType } from '../game/types.ts';
import { CallRows } from './calls/calls.ts';
import { UploadRows } from './calls/uploads.ts';
import { ChannelRows } from './channel/channels.ts';
import { PostRows } from './channel/posts.ts';
import { ThreadRows } from './channel/threads.ts';
import { openDatabase } from './driver.ts';
import { DATABASE_FILE, explain, lockFolder, makePrivate, requireWritable } from './folder/folder.ts';
import { DraftRows } from './games/drafts.ts';
import { GameRows } from './games/games.ts';
import { NamedRows, PlayerRows } from './games/named.ts';
import { PageRows } from './games/pages.ts';
import { PieceRows } from './games/pieces.ts';
import { SideRows, setupPieceRows } from './games/sides.ts';
import { migrate, refuseNewer } from './migrate.ts';
import { Sql } from './sql.ts';
import { BenchingRows } from './turns/benchings.ts';
import { MoveRows } from './turns/moves.ts';
import { PhotoRows } from './turns/photos.ts';
import { RosterRows } from './turns/roster.ts';
import { TurnRows } from './turns/turns.ts';

export type Store = ReturnType<typeof createStore>;

function createStore(db: Database.Database, lock: Database.Database) {
  const sql = new Sql(db);
  const setupPieces = setupPieceRows(sql);
  return {
    sql,
    games: new GameRows(sql),
    players: new PlayerRows(sql),
    types: new NamedRows<PieceType>(sql, 'piece_types'),
    pieces: new PieceRows(sql),
    sides: new SideRows(sql, setupPieces),
    setupPieces,
    drafts: new DraftRows(sql),
    turns: new TurnRows(sql),
    moves: new MoveRows(sql),
    benchings: new BenchingRows(sql),
    roster: new RosterRows(sql),
    pages: new PageRows(sql),
    photos: new PhotoRows(sql),
    calls: new CallRows(sql, 'calls'),
    uploads: new UploadRows(sql, 'uploads'),
    channels: new ChannelRows(sql, 'channels'),
    posts: new PostRows(sql),
    threads: new ThreadRows(sql, 'threads'),
    transaction: <T>(work: () => T): T => sql.transaction(work),
    isWorking: (): boolean => sql.isWorking(),
    close: (): void => {
      db.close();
      lock.close();
    },
  };
}

/** Refuses a database from a newer release. The connection is read-only, so that one is left exactly as it was. */
export function openReadOnly(folder: string): Database.Database {
  let db: Database.Database | undefined;
  try {
    db = openDatabase(join(folder, DATABASE_FILE), { readonly: true });
    refuseNewer(db);
    return db;
  } catch (error) {
    db?.close();
    throw explain(error, folder);
  }
}

export function openStore(folder: string): Store {
  let lock: Database.Database | undefined;
  let db: Database.Database | undefined;
  try {
    requireWritable(folder);
    makePrivate(folder);
    lock = lockFolder(folder);
    openReadOnly(folder).close();
    db = openDatabase(join(folder, DATABASE_FILE));
    db.pragma('journal_mode = WAL');
    // A post is recorded before it is sent, and that record has to survive a flat battery.
    db.pragma('synchronous = FULL');
    db.pragma('foreign_keys = ON');
    db.pragma('secure_delete = ON');
    migrate(db);
    const store = createStore(db, lock);
    // The last process may have ended before it could empty the log after a deletion.
    store.sql.emptyLog();
    return store;
  } catch (error) {
    db?.close();
    lock?.close();
    throw explain(error, folder);
  }
}
