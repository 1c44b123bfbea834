import type { Alignment } from '../../game/alignment.ts';
import type { Bystander, Habits, Sighting } from '../../game/types.ts';
import type { Sql } from '../sql.ts';

interface AlignmentRow extends Pick<Alignment, 'turnId' | 'fromId'> {
  homography: string | null;
  width: number;
  cells: Buffer | null;
}

/** What the roster is worked out from, besides a turn's moves. */
export class RosterRows {
  constructor(private readonly sql: Sql) {}

  /** Oldest first. */
  sightings(turnId: number): Sighting[] {
    return this.sql
      .all<{ id: number; seen: string }>('SELECT id, seen FROM sightings WHERE turn_id = ? ORDER BY id', turnId)
      .map(({ id, seen }) => ({ ...JSON.parse(seen), id }));
  }

  /** Zero if the turn has none. */
  lastSightingId(turnId: number): number {
    return this.sql.value('SELECT max(id) FROM sightings WHERE turn_id = ?', turnId) ?? 0;
  }

  addSighting(turnId: number, sighting: Omit<Sighting, 'id'>): void {
    this.sql.run('INSERT INTO sightings (turn_id, seen) VALUES (?, ?)', turnId, JSON.stringify(sighting));
  }

  /** Undefined for a turn of an earlier release, which did not record them. */
  bystanders(turnId: number): Bystander[] | undefined {
    const row = this.sql.get<{ pieces: string }>('SELECT pieces FROM bystanders WHERE turn_id = ?', turnId);
    return row && JSON.parse(row.pieces);
  }

  setBystanders(turnId: number, pieces: Bystander[]): void {
    this.sql.run('REPLACE INTO bystanders (turn_id, pieces) VALUES (?, ?)', turnId, JSON.stringify(pieces));
  }

  /** What the game had shown when the turn began. Undefined for a turn of an earlier release. */
  habits(turnId: number): Habits | undefined {
    const habits = this.sql.value<string>('SELECT habits FROM habits WHERE turn_id = ?', turnId);
    return habits ? JSON.parse(habits) : undefined;
  }

  setHabits(turnId: number, habits: Habits): void {
    this.sql.run('REPLACE INTO habits (turn_id, habits) VALUES (?, ?)', turnId, JSON.stringify(habits));
  }

  /** Those of earlier photos to this turn's, with the ones that failed. */
  alignments(turnId: number): Alignment[] {
    const columns = 'turn_id AS turnId, from_id AS fromId, homography, changes_width AS width, changes AS cells';
    return this.sql
      .all<AlignmentRow>(`SELECT ${columns} FROM alignments WHERE turn_id = ?`, turnId)
      .map(({ homography, width, cells, ...ids }) => ({
        ...ids,
        homography: homography === null ? null : JSON.parse(homography),
        changes: cells && { width, height: cells.length / width, cells },
      }));
  }

  setAlignment({ turnId, fromId, homography, changes }: Alignment): void {
    this.sql.run(
      'REPLACE INTO alignments (turn_id, from_id, homography, changes_width, changes) VALUES (?, ?, ?, ?, ?)',
      turnId,
      fromId,
      homography && JSON.stringify(homography),
      changes?.width ?? null,
      changes?.cells ?? null,
    );
  }
}
