import { Table } from '../table.ts';

/** A turn's photo in a provider's file store. */
export interface Upload {
  provider: string;
  fileId: string;
  gameId: number;
  turnId: number;
  expiresAt: number;
}

export class UploadRows extends Table<Upload> {
  /** Newest first. With no game, every game's. */
  list(gameId?: number): Upload[] {
    return this.where('game_id = coalesce(?, game_id) ORDER BY expires_at DESC', gameId ?? null);
  }

  forget({ provider, fileId }: Upload): void {
    this.sql.run('DELETE FROM uploads WHERE provider = ? AND file_id = ?', provider, fileId);
  }
}
