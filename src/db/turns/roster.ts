import type { Bystander, Sighting } from '../../game/types.ts';
import type { Sql } from '../sql.ts';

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
    this.sql.run('INSERT INTO bystanders (turn_id, pieces) VALUES (?, ?)', turnId, JSON.stringify(pieces));
  }
}
