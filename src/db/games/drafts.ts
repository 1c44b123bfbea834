import type { Draft } from '../../game/draft/draft.ts';
import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

/** A game's latest request for a draft. It has neither a draft nor a problem until the model has answered. */
export interface DraftRow {
  id: number;
  gameId: number;
  /** The rules that it is drafted from. */
  rulebookId: number;
  /** The game's name, if nobody chose that, so that the draft's may take its place. Otherwise it is empty. */
  standInName: string;
  draft: Draft | null;
  problem: string;
  /** What accepting it added to the game, in words. It is empty until then. */
  added: string;
}

export class DraftRows extends Table<DraftRow> {
  constructor(sql: Sql) {
    super(sql, 'drafts', { json: ['draft'] });
  }

  get(gameId: number): DraftRow | undefined {
    return this.first('game_id = ?', gameId);
  }

  setupPhoto(gameId: number): Buffer | undefined {
    return this.sql.value('SELECT jpeg FROM setup_photos WHERE game_id = ?', gameId);
  }

  hasSetupPhoto(gameId: number): boolean {
    return this.sql.get('SELECT 1 FROM setup_photos WHERE game_id = ?', gameId) !== undefined;
  }

  keepSetupPhoto(gameId: number, jpeg: Buffer): void {
    this.sql.run('INSERT OR REPLACE INTO setup_photos VALUES (?, ?)', gameId, jpeg);
  }

  dropSetupPhoto(gameId: number): void {
    this.sql.run('DELETE FROM setup_photos WHERE game_id = ?', gameId);
  }
}
