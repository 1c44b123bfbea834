import type { Turn, TurnStatus } from '../../game/types.ts';
import type { Sql } from '../sql.ts';

type Row = Omit<Turn, 'dice' | 'zoom' | 'photoSize'> & { dice: number; zoom: number; photoSize: string };

const SELECT = `SELECT id, game_id AS gameId, number, status, rulebook_id AS rulebookId, note, dice, zoom,
  played_by AS playedBy, stopped_by AS stoppedBy, remark, source, started_at AS startedAt, finished_at AS finishedAt,
  version, photo_size AS photoSize, side_id AS sideId, coalesce((SELECT name FROM sides WHERE id = side_id), '') AS side
  FROM turns`;

export class TurnRows {
  constructor(private readonly sql: Sql) {}

  #where(clause: string, ...values: unknown[]): Turn[] {
    return this.sql
      .all<Row>(`${SELECT} WHERE ${clause}`, ...values)
      .map((row) => ({ ...row, dice: row.dice === 1, zoom: row.zoom === 1, photoSize: JSON.parse(row.photoSize) }));
  }

  get(id: number): Turn | undefined {
    return this.#where('id = ?', id)[0];
  }

  /** The last turn that was not undone. */
  latest(gameId: number): Turn | undefined {
    return this.#where("game_id = ? AND status != 'undone' ORDER BY number DESC LIMIT 1", gameId)[0];
  }

  /** The turn that began last, whether or not it was undone. */
  newest(gameId: number): Turn | undefined {
    return this.#where('game_id = ? ORDER BY id DESC LIMIT 1', gameId)[0];
  }

  /** The undone turn that would come next after this one, or first, unless a photo has been played in between. */
  undoneAfter(gameId: number, { id, number }: Pick<Turn, 'id' | 'number'> = { id: 0, number: 0 }): Turn | undefined {
    const clause = "game_id = ? AND id > ? AND status = 'undone' AND number = ? ORDER BY id DESC LIMIT 1";
    return this.#where(clause, gameId, id, number + 1)[0];
  }

  byNumber(gameId: number, number: number): Turn | undefined {
    return this.#where("game_id = ? AND status != 'undone' AND number = ?", gameId, number)[0];
  }

  bySource(gameId: number, source: string): Turn | undefined {
    return this.#where('game_id = ? AND source = ?', gameId, source)[0];
  }

  /** Every turn of the game, with those that were undone. */
  list(gameId: number): Turn[] {
    return this.#where('game_id = ? ORDER BY id', gameId);
  }

  running(): Turn[] {
    return this.#where("status = 'running'");
  }

  add(turn: Omit<Turn, 'id' | 'status' | 'stoppedBy' | 'finishedAt' | 'side' | 'version'>): Turn {
    const id = this.sql.insert(
      `INSERT INTO turns (game_id, number, status, rulebook_id, note, dice, zoom, played_by, remark, source, started_at,
       photo_size, side_id)
       VALUES (@gameId, @number, 'running', @rulebookId, @note, @dice, @zoom, @playedBy, @remark, @source, @startedAt,
       @photoSize, @sideId)`,
      { ...turn, dice: Number(turn.dice), zoom: Number(turn.zoom), photoSize: JSON.stringify(turn.photoSize) },
    );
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
    return this.#where('game_id = ? AND version > ?', gameId, version);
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
    const rested = this.sql.get<{ rested: string | null }>('SELECT rested FROM turns WHERE id = ?', id)?.rested;
    return rested ? JSON.parse(rested) : undefined;
  }
}
