import { type Answer, type Move, NOTHING_SAID, type Reasking, type Ruling, type Turn } from '../../game/types.ts';
import type { Sql } from '../sql.ts';

type Json = 'piece' | 'rethinks' | 'answer' | 'ruling' | 'replaced' | 'reasked';
type Flag = 'ticked' | 'benched' | 'aside';
type Row = Omit<Move, Json | Flag> & Record<Json, string | null> & Record<Flag, number>;

export type NewMove = Pick<Move, 'turnId' | 'slot' | 'pieceId' | 'ownerId' | 'piece' | 'rethinks'>;

const SELECT = `SELECT id, turn_id AS turnId, slot, piece_id AS pieceId, owner_id AS ownerId, piece, rethinks, answer,
  ruling, replaced, reasked, aside, asked_at AS askedAt, ticked, benched, version,
  (SELECT players.name FROM pieces JOIN players ON players.id = pieces.owner_id WHERE pieces.id = piece_id) AS ownerNow
  FROM moves`;

const IS_CURRENT = 'replaced IS NULL AND NOT aside';

function toMove(row: Row): Move {
  const read = (key: Json) => JSON.parse(row[key] ?? 'null');
  return {
    ...row,
    piece: read('piece'),
    rethinks: read('rethinks'),
    answer: row.answer && { ...NOTHING_SAID, ...read('answer') },
    ruling: read('ruling'),
    replaced: read('replaced'),
    reasked: read('reasked'),
    aside: row.aside === 1,
    ticked: row.ticked === 1,
    benched: row.benched === 1,
  };
}

export class MoveRows {
  constructor(private readonly sql: Sql) {}

  #where(clause: string, ...values: unknown[]): Move[] {
    return this.sql.all<Row>(`${SELECT} WHERE ${clause}`, ...values).map(toMove);
  }

  get(id: number): Move | undefined {
    return this.#where('id = ?', id)[0];
  }

  /** The moves that count: one for each piece of the turn. */
  current(turnId: number): Move[] {
    return this.#where(`turn_id = ? AND ${IS_CURRENT} ORDER BY slot`, turnId);
  }

  /** The most pieces that have played in this turn, or in any before it in its game. */
  mostUpTo({ id, gameId }: Pick<Turn, 'id' | 'gameId'>): number {
    const row = this.sql.get<{ most: number | null }>(
      'SELECT MAX(slot) + 1 AS most FROM moves WHERE turn_id IN (SELECT id FROM turns WHERE game_id = ? AND id <= ?)',
      gameId,
      id,
    );
    return row?.most ?? 0;
  }

  /** Every move of the turn, with those that are replaced or aside. */
  all(turnId: number): Move[] {
    return this.#where('turn_id = ? ORDER BY id', turnId);
  }

  pending(turnId: number): Move[] {
    return this.#where('turn_id = ? AND answer IS NULL ORDER BY id', turnId);
  }

  /** A ruling stands even where the piece itself gave no move. */
  lastStanding(pieceId: number): Move | undefined {
    return this.#where(
      `piece_id = ? AND ${IS_CURRENT}
       AND CASE WHEN ruling IS NULL THEN answer ->> 'state' = 'moved' ELSE NOT ruling ->> 'struck' END
       AND (SELECT status FROM turns WHERE turns.id = turn_id) != 'undone'
       ORDER BY id DESC LIMIT 1`,
      pieceId,
    )[0];
  }

  add(move: NewMove, aside = false): Move {
    const askedAt = Date.now();
    // The piece or its owner may have been removed while the photo was on its way.
    const id = this.sql.insert(
      `INSERT INTO moves (turn_id, slot, piece_id, owner_id, piece, rethinks, asked_at, aside)
       VALUES (@turnId, @slot, (SELECT id FROM pieces WHERE id = @pieceId), (SELECT id FROM players WHERE id = @ownerId),
       @piece, @rethinks, @askedAt, @aside)`,
      {
        ...move,
        piece: JSON.stringify(move.piece),
        rethinks: JSON.stringify(move.rethinks),
        askedAt,
        aside: Number(aside),
      },
    );
    return {
      ...move,
      id,
      askedAt,
      ownerNow: move.piece.ownerName,
      answer: null,
      ruling: null,
      replaced: null,
      reasked: null,
      aside,
      ticked: false,
      benched: false,
      version: 0,
    };
  }

  /** Its moves that count, earliest first. */
  ofPiece(pieceId: number): Move[] {
    return this.#where(
      `piece_id = ? AND ${IS_CURRENT} AND (SELECT status FROM turns WHERE turns.id = turn_id) != 'undone'
       ORDER BY turn_id`,
      pieceId,
    );
  }

  /** Its last move in a turn that was not undone. */
  latestOf(pieceId: number): Move | undefined {
    return this.#where(
      `piece_id = ? AND ${IS_CURRENT} AND (SELECT status FROM turns WHERE turns.id = turn_id) != 'undone'
       ORDER BY id DESC LIMIT 1`,
      pieceId,
    )[0];
  }

  /** Adds what the roster has decided to the snapshot. */
  savePiece({ id, piece }: Move): void {
    this.sql.run('UPDATE moves SET piece = ?, version = version + 1 WHERE id = ?', JSON.stringify(piece), id);
  }

  /** A move is answered once: this returns false if it already was. */
  answer(id: number, answer: Answer): boolean {
    const sql = 'UPDATE moves SET answer = ?, version = version + 1 WHERE id = ? AND answer IS NULL';
    return this.sql.run(sql, JSON.stringify(answer), id) === 1;
  }

  rule(id: number, ruling: Ruling | null): void {
    const json = ruling && JSON.stringify(ruling);
    this.sql.run('UPDATE moves SET ruling = ?, version = version + 1 WHERE id = ?', json, id);
  }

  tick(id: number, ticked: boolean): void {
    this.sql.run('UPDATE moves SET ticked = ? WHERE id = ?', Number(ticked), id);
  }

  /** Makes the turn's moves say whether their pieces are benched now, a leaver's apart. Returns whether any changed. */
  copyBenched(turnId: number): boolean {
    const sql = `UPDATE moves SET benched = NOT moves.benched FROM pieces
      WHERE turn_id = ? AND pieces.id = piece_id AND moves.benched != (pieces.benched AND NOT pieces.parked)`;
    return this.sql.run(sql, turnId) > 0;
  }

  /** Marks as benched all of the turn's pieces but those that played the next, or stood by. Returns whether any changed. */
  benchAbsentFrom(turnId: number, nextTurnId: number): boolean {
    const sql = `UPDATE moves SET benched = NOT benched WHERE turn_id = @turnId AND piece_id IS NOT NULL
      AND benched = (piece_id IN (
        SELECT piece_id FROM moves WHERE turn_id = @nextTurnId AND piece_id IS NOT NULL
        UNION SELECT value ->> 'pieceId' FROM bystanders, json_each(pieces) WHERE turn_id = @nextTurnId))`;
    return this.sql.run(sql, { turnId, nextTurnId }) > 0;
  }

  replace(id: number, replaced: Reasking): void {
    const sql = 'UPDATE moves SET replaced = ?, reasked = NULL, version = version + 1 WHERE id = ?';
    this.sql.run(sql, JSON.stringify(replaced), id);
  }

  setReasked(id: number, reasked: Move['reasked']): void {
    const json = reasked && JSON.stringify(reasked);
    this.sql.run('UPDATE moves SET reasked = ?, version = version + 1 WHERE id = ?', json, id);
  }

  /** The move that stands while this one is asked for. */
  standingFor({ id, turnId }: Move): Move | undefined {
    return this.#where("turn_id = ? AND reasked ->> 'moveId' = ?", turnId, id)[0];
  }

  bringIn(id: number): void {
    this.sql.run('UPDATE moves SET aside = 0 WHERE id = ?', id);
  }
}
