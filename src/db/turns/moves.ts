import { type RulingEntry, standingOf } from '../../game/turn/rulings.ts';
import { stands } from '../../game/turn/status.ts';
import { type Answer, type Move, NOTHING_SAID, type Turn } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { type Shape, Table } from '../table.ts';
import { lastBenchingId } from './benchings.ts';

/** A move before its rulings and its piece's last benching have been made sense of. */
interface Row extends Omit<Move, 'ruling' | 'overturned' | 'benched' | 'broughtBackBy'> {
  rulings: RulingEntry[];
  benching: { benched: number; by: string; turnId: number | null } | null;
}

export type NewMove = Pick<Move, 'turnId' | 'slot' | 'pieceId' | 'ownerId' | 'piece' | 'rethinks'>;

const IS_CURRENT = 'replaced IS NULL AND NOT aside';
const IN_STANDING_TURN = "(SELECT status FROM turns WHERE turns.id = turn_id) != 'undone'";

/** The rulings on this move, and on those that it replaced. One that belongs to a later turn is undone with that turn. */
const RULINGS = `SELECT json_group_array(
    json_object('moveId', move_id, 'kind', kind, 'text', text, 'by', by) ORDER BY rulings.id)
  FROM moves AS ruled JOIN rulings ON move_id = ruled.id JOIN turns ON turns.id = rulings.turn_id
  WHERE ruled.turn_id = moves.turn_id AND ruled.slot = moves.slot AND ruled.id <= moves.id
  AND (turns.id = moves.turn_id OR status != 'undone')`;

const LATER_MOVES = `SELECT 1 FROM moves AS later JOIN turns ON turns.id = later.turn_id
  WHERE later.piece_id = moves.piece_id AND later.id > moves.id AND turns.id > moves.turn_id AND status != 'undone'`;

const SHAPE: Shape<Row> = {
  flags: ['ticked', 'aside', 'isLast'],
  json: ['piece', 'rethinks', 'answer', 'replaced', 'reasked', 'rulings', 'benching'],
  derived: {
    rulings: RULINGS,
    isLast: `NOT EXISTS (${LATER_MOVES})`,
    benching: `SELECT json_object('benched', benched, 'by', by, 'turnId', turn_id) FROM benchings
      WHERE id = ${lastBenchingId('moves.piece_id')}`,
    ownerIdNow: 'SELECT owner_id FROM pieces WHERE pieces.id = piece_id',
    ownerNow: 'SELECT players.name FROM pieces JOIN players ON players.id = pieces.owner_id WHERE pieces.id = piece_id',
  },
};

function toMove({ rulings, benching, ...row }: Row): Move {
  // A piece that has played since was in play again by then, so only its last move shows the bench.
  const bench = row.isLast ? benching : null;
  return {
    ...row,
    ...standingOf(row.id, rulings),
    answer: row.answer && { ...NOTHING_SAID, ...row.answer },
    benched: bench?.benched === 1,
    broughtBackBy: bench?.benched === 0 && (bench.turnId ?? 0) >= row.turnId ? bench.by : null,
  };
}

export class MoveRows extends Table<Row> {
  readonly #rulings = new Table(this.sql, 'rulings');

  constructor(sql: Sql) {
    super(sql, 'moves', SHAPE);
  }

  #where(clause: string, ...values: unknown[]): Move[] {
    return this.where(clause, ...values).map(toMove);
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
    const turns = 'SELECT id FROM turns WHERE game_id = ? AND id <= ?';
    return this.sql.value(`SELECT max(slot) + 1 FROM moves WHERE turn_id IN (${turns})`, gameId, id) ?? 0;
  }

  /** Every move of the turn, with those that are replaced or aside. */
  all(turnId: number): Move[] {
    return this.#where('turn_id = ? ORDER BY id', turnId);
  }

  /** The turn's moves that are replaced or aside. */
  superseded(turnId: number): Move[] {
    return this.#where(`turn_id = ? AND NOT (${IS_CURRENT}) ORDER BY id`, turnId);
  }

  pending(turnId: number): Move[] {
    return this.#where('turn_id = ? AND answer IS NULL ORDER BY id', turnId);
  }

  /** The piece's last move that was made on the board. A ruling stands even where the piece itself gave no move. */
  lastStanding(pieceId: number): Move | undefined {
    let move = this.latestOf(pieceId);
    while (move && !stands(move)) move = this.latestOf(pieceId, move.id);
    return move;
  }

  add({ turnId, slot, piece, rethinks, ...move }: NewMove, aside = false): Move {
    // The piece or its owner may have been removed while the photo was on its way.
    const pieceId = this.sql.value('SELECT id FROM pieces WHERE id = ?', move.pieceId);
    const ownerId = this.sql.value('SELECT id FROM players WHERE id = ?', move.ownerId);
    return this.get(
      this.insert({ turnId, slot, pieceId, ownerId, piece, rethinks, aside, askedAt: Date.now() }),
    ) as Move;
  }

  /** Its moves that count, earliest first. */
  ofPiece(pieceId: number): Move[] {
    return this.#where(`piece_id = ? AND ${IS_CURRENT} AND ${IN_STANDING_TURN} ORDER BY turn_id`, pieceId);
  }

  /** Its last move in a turn that was not undone, or its last before the move with the id `before`. */
  latestOf(pieceId: number, before = Number.MAX_SAFE_INTEGER): Move | undefined {
    const clause = `piece_id = ? AND id < ? AND ${IS_CURRENT} AND ${IN_STANDING_TURN} ORDER BY id DESC LIMIT 1`;
    return this.#where(clause, pieceId, before)[0];
  }

  /** Makes a change that the tables must draw. */
  revise(id: number, changes: Partial<Pick<Move, 'piece' | 'replaced' | 'reasked'>>): void {
    this.update(id, changes);
    this.touch(id);
  }

  /** A move is answered once: this returns false if it already was. */
  answer(id: number, answer: Answer): boolean {
    const sql = 'UPDATE moves SET answer = ?, version = version + 1 WHERE id = ? AND answer IS NULL';
    return this.sql.run(sql, JSON.stringify(answer), id).changes === 1;
  }

  /** A ruling is never changed: a later one takes its place. `turnId` is the turn that it belongs to. */
  rule(entry: RulingEntry, turnId: number): void {
    this.#rulings.insert({ ...entry, turnId });
    this.touch(entry.moveId);
  }

  touch(id: number): void {
    this.sql.run('UPDATE moves SET version = version + 1 WHERE id = ?', id);
  }

  /** The move that stands while this one is asked for. */
  standingFor({ id, turnId }: Move): Move | undefined {
    return this.#where("turn_id = ? AND reasked ->> 'moveId' = ?", turnId, id)[0];
  }
}
