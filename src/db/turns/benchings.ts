import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

/** One time that a piece was benched or brought back. The last one that counts says how the piece stands. */
export interface Benching {
  id: number;
  pieceId: number;
  /** It counts unless this turn is undone. Null for a change that is no part of any turn. */
  turnId: number | null;
  /** The move in which the piece was captured, if it was. It stops counting once a new move has replaced that one. */
  moveId: number | null;
  benched: boolean;
  /** `setup`: its side's set-up no longer has the piece. */
  cause: 'player' | 'ruling' | 'photo' | 'setup';
  by: string;
}

/** SQL for the id of a piece's last benching that counts. `pieceId` is a column's name. */
export function lastBenchingId(pieceId: string): string {
  return `(SELECT max(b.id) FROM benchings b LEFT JOIN turns bt ON bt.id = b.turn_id LEFT JOIN moves bm ON bm.id = b.move_id
    WHERE b.piece_id = ${pieceId} AND bt.status IS NOT 'undone' AND bm.replaced IS NULL)`;
}

export class BenchingRows extends Table<Benching> {
  constructor(sql: Sql) {
    super(sql, 'benchings', { flags: ['benched'] });
  }

  /** Each piece's last benching that counts, by the piece's id. A piece that was never benched has none. */
  standing(gameId: number): Map<number, Benching> {
    const rows = this.where(`id IN (SELECT ${lastBenchingId('pieces.id')} FROM pieces WHERE game_id = ?)`, gameId);
    return new Map(rows.map((row) => [row.pieceId, row]));
  }
}
