import type { Photo } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

/** A photo that waits for someone to say that it should be played. */
export interface HeldPhoto extends Photo {
  id: number;
  gameId: number;
  source: string | null;
  note: string;
  remark: string;
  /** The side that was named for it, if any. */
  sideId: number | null;
  /** The game's latest turn when the photo came. */
  afterTurnId: number | null;
  /** Whether playing it discards that turn. */
  replaces: boolean;
}

const HELD_PER_GAME = 5;

export class PhotoRows {
  readonly #held: Table<HeldPhoto>;

  constructor(private readonly sql: Sql) {
    this.#held = new Table(sql, 'held_photos', { flags: ['replaces'] });
  }

  /** Only the latest turn can be asked again, so only its original is kept. */
  add(gameId: number, turnId: number, photo: Photo): void {
    this.sql.run('INSERT INTO photos (turn_id, jpeg) VALUES (?, ?)', turnId, photo.jpeg);
    this.sql.run('DELETE FROM originals WHERE game_id = ?', gameId);
    if (photo.original) {
      this.sql.run('INSERT INTO originals (turn_id, game_id, jpeg) VALUES (?, ?, ?)', turnId, gameId, photo.original);
    }
  }

  jpeg(turnId: number): Buffer | undefined {
    return this.sql.value('SELECT jpeg FROM photos WHERE turn_id = ?', turnId);
  }

  /** The largest copy of a turn's photo that is stored. */
  original(turnId: number): Buffer | undefined {
    return this.sql.value('SELECT jpeg FROM originals WHERE turn_id = ?', turnId) ?? this.jpeg(turnId);
  }

  /** The same photo held again keeps its id, since a button may carry that already. */
  hold(photo: Omit<HeldPhoto, 'id'>): number {
    const sameId = this.#held.first('game_id = ? AND source = ?', photo.gameId, photo.source)?.id;
    if (sameId) this.#held.update(sameId, photo);
    const id = sameId ?? this.#held.insert(photo);
    this.sql.run(
      `DELETE FROM held_photos WHERE id IN
       (SELECT id FROM held_photos WHERE game_id = ? ORDER BY id DESC LIMIT -1 OFFSET ${HELD_PER_GAME})`,
      photo.gameId,
    );
    return id;
  }

  held(gameId: number, id: number): HeldPhoto | undefined {
    return this.#held.first('game_id = ? AND id = ?', gameId, id);
  }

  dropHeld(gameId: number): void {
    this.sql.run('DELETE FROM held_photos WHERE game_id = ?', gameId);
  }
}
