import { UserError } from '../../game/errors.ts';
import { closeUpOf, type Played, type Trail, trailOf } from '../../game/map/trail.ts';
import type { Game, Piece, Turn } from '../../game/types.ts';
import { type MoveView, viewMove } from '../../game/view/move-view.ts';
import { viewPiece } from '../../game/view/viewer.ts';
import { drawMapPicture } from '../../photos/map-picture.ts';
import type { Actor } from '../people/actor.ts';
import { Service } from '../service.ts';
import { alignmentsOf, turnsOnBoard } from './alignments.ts';
import { stageOf } from './views.ts';

export interface HistoryEntry {
  turn: Turn;
  move: MoveView;
}

export interface History {
  piece: Piece;
  /** Earliest first. Turns that were undone, and those that the piece sat out, are left out. */
  entries: HistoryEntry[];
  /** Undefined until the piece has had a place in two photos. */
  trail: Trail | 'unaligned' | undefined;
}

/** A longer trail could not be read. */
const TRAIL_TURNS = 12;
/** A close-up's longer side, in pixels. A history has one for each turn, so they are small. */
const CLOSE_UP_EDGE = 320;

/** What one piece has been told, and has said and done, over a game. */
export class Histories extends Service<'moves' | 'turns'> {
  async of(actor: Actor, pieceId: number): Promise<History> {
    const { pieces, turns, moves } = this.store;
    const found = pieces.get(actor.game.id, pieceId);
    if (!found) throw new UserError('That piece has been removed. Its moves are still on their turns.', 'missing');
    const played = moves.ofPiece(pieceId).flatMap((move) => {
      const turn = turns.get(move.turnId);
      return turn ? { turn, move } : [];
    });
    const entries = played.map(({ turn, move }) => ({
      turn,
      move: viewMove(move, stageOf(this.store, turn), { ...actor, retryWords: '' }),
    }));
    return { piece: viewPiece(found, actor), entries, trail: await this.#trail(actor.game, played) };
  }

  /** It is drawn on the latest photo, or else on the last one that the piece played. */
  async #trail(game: Game, played: Played[]): Promise<History['trail']> {
    const recent = played.filter(({ move }) => move.answer?.at).slice(-TRAIL_TURNS);
    const [first, second] = recent;
    if (!first || !second) return undefined;
    const since = turnsOnBoard(
      this.core,
      this.store.turns.list(game.id).filter(({ id }) => id >= first.turn.id),
    );
    return trailOf(recent, since.toReversed(), await alignmentsOf(this.core, since)) ?? 'unaligned';
  }

  /** A small picture of one move, on its own turn's photo. */
  closeUp(game: Game, moveId: number): Promise<Buffer> {
    const { turn, move } = this.services.moves.find(game, moveId);
    const map = closeUpOf({ turn, move }, this.store.moves.current(turn.id));
    return drawMapPicture(() => this.services.turns.photo(game, turn.id), map, 'jpeg', CLOSE_UP_EDGE);
  }
}
