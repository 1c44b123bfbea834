import type { Sql } from '../sql.ts';

/** A turn's photo in a provider's file store. */
export interface Upload {
  provider: string;
  fileId: string;
  gameId: number;
  turnId: number;
  expiresAt: number;
}

const SELECT =
  'SELECT provider, file_id AS fileId, game_id AS gameId, turn_id AS turnId, expires_at AS expiresAt FROM uploads';

export class UploadRows {
  constructor(private readonly sql: Sql) {}

  /** Newest first. */
  list(gameId: number): Upload[] {
    return this.sql.all(`${SELECT} WHERE game_id = ? ORDER BY expires_at DESC`, gameId);
  }

  all(): Upload[] {
    return this.sql.all(SELECT);
  }

  add(upload: Upload): void {
    this.sql.run('INSERT OR REPLACE INTO uploads VALUES (@provider, @fileId, @gameId, @turnId, @expiresAt)', upload);
  }

  delete({ provider, fileId }: Upload): void {
    this.sql.run('DELETE FROM uploads WHERE provider = ? AND file_id = ?', provider, fileId);
  }
}
