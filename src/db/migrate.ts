import type Database from 'better-sqlite3';
import { UserError } from '../game/errors.ts';
import { initial } from './migrations/001-initial.ts';
import { points } from './migrations/002-points.ts';
import { sides } from './migrations/003-sides.ts';
import { uploads } from './migrations/004-uploads.ts';
import { secondThoughts } from './migrations/005-second-thoughts.ts';
import { roster } from './migrations/006-roster.ts';
import { sideLooks } from './migrations/007-side-looks.ts';
import { drafts } from './migrations/008-drafts.ts';
import { pages } from './migrations/009-pages.ts';
import { money } from './migrations/010-money.ts';
import { threadCopies } from './migrations/011-thread-copies.ts';
import { calls } from './migrations/012-calls.ts';
import { rules } from './migrations/013-rules.ts';
import { sideRows } from './migrations/014-sides.ts';
import { benchings } from './migrations/015-benchings.ts';
import { versions } from './migrations/016-versions.ts';
import { alignments } from './migrations/017-alignments.ts';

/** Append only: a released migration is never edited. The database's `user_version` counts those applied. */
const MIGRATIONS: (string | ((db: Database.Database) => void))[] = [
  initial,
  points,
  sides,
  uploads,
  secondThoughts,
  roster,
  sideLooks,
  drafts,
  pages,
  money,
  threadCopies,
  calls,
  rules,
  sideRows,
  benchings,
  versions,
  alignments,
];

/** Returns the database's format version, or throws if a newer release wrote it. */
export function refuseNewer(db: Database.Database): number {
  const version = Number(db.pragma('user_version', { simple: true }));
  if (version > MIGRATIONS.length) {
    throw new UserError(
      `${db.name} was written by a newer Piecemind (format ${version}; this one reads up to ${MIGRATIONS.length}), so upgrade Piecemind or set PIECEMIND_DATA_DIR to another folder.`,
    );
  }
  return version;
}

/** An upgrade is one transaction, so one that fails leaves a database that the earlier release still opens. */
export function migrate(db: Database.Database): void {
  const due = MIGRATIONS.slice(refuseNewer(db));
  if (due.length === 0) return;
  db.transaction(() => {
    for (const migration of due) {
      if (typeof migration === 'string') db.exec(migration);
      else migration(db);
    }
    db.pragma(`user_version = ${MIGRATIONS.length}`);
  })();
}
