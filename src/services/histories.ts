import { UserError } from '../game/errors.ts';
import { closeUpOf, type Played, type Trail, trailOf } from '../game/map/trail.ts';
import type { Game, Move, Piece, Turn } from '../game/types.ts';
import { drawMapPicture } from '../photos/map-picture.ts';
import { type Actor, owns } from './actor.ts';
import type { Core } from './core.ts';
import type { Moves } from './moves.ts';
import type { Turns } from './turns.ts';

export interface HistoryEntry {
  turn: Turn;
  /** Its snapshot's instruction is blanked, unless the move was played for the person who asks. */
  move: Move;
}

export interface History {
  piece: Omit<Piece, 'instruction'>;
  /** Earliest first. Turns that were undone, and those that the piece sat out, are left out. */
  entries: HistoryEntry[];
  trail: Trail | undefined;
}

/** A close-up's longer side, in pixels. A history has one for each turn, so they are small. */
const CLOSE_UP_EDGE = 320;

/** What one piece has been told, and has said and done, over a game. */
export class Histories {
  constructor(
    private readonly core: Core,
    private readonly turns: Turns,
    private readonly moves: Moves,
  ) {}

  of(actor: Actor, pieceId: number): History {
    const { pieces, turns, moves } = this.core.store;
    const found = pieces.get(actor.game.id, pieceId);
    if (!found) throw new UserError('That piece has been removed. Its moves are still on their turns.', 'missing');
    const played = turns.list(actor.game.id).flatMap((turn): Played[] => {
      const current = turn.status === 'undone' ? [] : moves.current(turn.id);
      return current.filter((move) => move.pieceId === pieceId).map((move) => ({ turn, moves: current, move }));
    });
    const entries = played.map(({ turn, move }) => ({
      turn,
      move: owns(actor, move) ? move : { ...move, piece: { ...move.piece, instruction: '' } },
    }));
    const { instruction: _, ...piece } = found;
    return { piece, entries, trail: trailOf(played) };
  }

  /** A small picture of one move, on its own turn's photo. */
  closeUp(game: Game, moveId: number): Promise<Buffer> {
    const { turn, move } = this.moves.find(game, moveId);
    const map = closeUpOf({ turn, move, moves: this.core.store.moves.current(turn.id) });
    return drawMapPicture(() => this.turns.photo(game, turn.id), map, 'jpeg', CLOSE_UP_EDGE);
  }
}
