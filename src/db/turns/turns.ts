import type { Turn, TurnStatus } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

export class TurnRows extends Table<Turn> {
  constructor(sql: Sql) {
    super(sql, 'turns', {
      flags: ['dice', 'zoom', 'hasBystanders'],
      json: ['photoSize'],
      derived: {
        side: "coalesce((SELECT name FROM sides WHERE id = side_id), '')",
        hasBystanders: `EXISTS (SELECT 1 FROM bystanders, json_each(pieces)
          WHERE turn_id = turns.id AND value ->> 'benched' IS NULL)`,
      },
      unread: ['rested'],
    });
  }

  get(id: number): Turn | undefined {
    return this.first('id = ?', id);
  }

  /** The last turn that was not undone. */
  latest(gameId: number): Turn | undefined {
    return this.first("game_id = ? AND status != 'undone' ORDER BY number DESC", gameId);
  }

  /** The turn that began last, whether or not it was undone. */
  newest(gameId: number): Turn | undefined {
    return this.first('game_id = ? ORDER BY id DESC', gameId);
  }

  /** The undone turn that would come next after this one, or first, unless a photo has been played in between. */
  undoneAfter(gameId: number, { id, number }: Pick<Turn, 'id' | 'number'> = { id: 0, number: 0 }): Turn | undefined {
    const clause = "game_id = ? AND id > ? AND status = 'undone' AND number = ? ORDER BY id DESC";
    return this.first(clause, gameId, id, number + 1);
  }

  byNumber(gameId: number, number: number): Turn | undefined {
    return this.first("game_id = ? AND status != 'undone' AND number = ?", gameId, number);
  }

  bySource(gameId: number, source: string): Turn | undefined {
    return this.first('game_id = ? AND source = ?', gameId, source);
  }

  /** Every turn of the game, with those that were undone. */
  list(gameId: number): Turn[] {
    return this.where('game_id = ? ORDER BY id', gameId);
  }

  running(): Turn[] {
    return this.where("status = 'running'");
  }

  add(turn: Omit<Turn, 'id' | 'status' | 'stoppedBy' | 'finishedAt' | 'side' | 'version' | 'hasBystanders'>): Turn {
    const id = this.insert({ ...turn, status: 'running' });
    this.touch(id);
    return this.get(id) as Turn;
  }

  /** Gives the turn a version that is higher than any that a turn of any game has had. */
  touch(id: number): void {
    this.sql.run('UPDATE turn_clock SET version = version + 1');
    this.sql.run('UPDATE turns SET version = (SELECT version FROM turn_clock) WHERE id = ?', id);
  }

  /** The game's turns whose version is higher than this one. */
  changedSince(gameId: number, version: number): Turn[] {
    return this.where('game_id = ? AND version > ?', gameId, version);
  }

  setStatus(id: number, status: TurnStatus, stoppedBy: string | null = null): void {
    // The clock may have been put back since the turn began.
    this.sql.run(
      `UPDATE turns SET status = ?, stopped_by = ?, finished_at = coalesce(finished_at, max(started_at, ?)),
       rested = coalesce(?, rested) WHERE id = ?`,
      status,
      stoppedBy,
      status === 'running' ? null : Date.now(),
      status === 'running' || status === 'undone' ? null : JSON.stringify({ status, stoppedBy }),
      id,
    );
  }

  /** How the turn stood before it was undone, or before pieces were asked again. Undefined if it never came to rest. */
  rested(id: number): Pick<Turn, 'status' | 'stoppedBy'> | undefined {
    const rested = this.sql.value<string>('SELECT rested FROM turns WHERE id = ?', id);
    return rested ? JSON.parse(rested) : undefined;
  }
}
