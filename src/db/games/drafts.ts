import type { Draft } from '../../game/draft/draft.ts';
import type { Sql } from '../sql.ts';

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

export class DraftRows {
  constructor(private readonly sql: Sql) {}

  get(gameId: number): DraftRow | undefined {
    const row = this.sql.get<Omit<DraftRow, 'draft'> & { draft: string }>(
      `SELECT id, game_id AS gameId, rulebook_id AS rulebookId, stand_in_name AS standInName, draft, problem, added
       FROM drafts WHERE game_id = ?`,
      gameId,
    );
    return row && { ...row, draft: JSON.parse(row.draft) };
  }

  /** Replaces the game's last request. The id is new, so that the last one's buttons do not reach this one. */
  begin(request: Pick<DraftRow, 'gameId' | 'rulebookId' | 'standInName'>): DraftRow {
    const id = this.sql.insert(
      'INSERT OR REPLACE INTO drafts (game_id, rulebook_id, stand_in_name) VALUES (@gameId, @rulebookId, @standInName)',
      request,
    );
    return { ...request, id, draft: null, problem: '', added: '' };
  }

  save({ id, draft, problem, added }: DraftRow): void {
    this.sql.run(
      'UPDATE drafts SET draft = ?, problem = ?, added = ? WHERE id = ?',
      JSON.stringify(draft),
      problem,
      added,
      id,
    );
  }

  delete(gameId: number): void {
    this.sql.run('DELETE FROM drafts WHERE game_id = ?', gameId);
  }

  setupPhoto(gameId: number): Buffer | undefined {
    return this.sql.get<{ jpeg: Buffer }>('SELECT jpeg FROM setup_photos WHERE game_id = ?', gameId)?.jpeg;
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
