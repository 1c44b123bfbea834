import { UserError } from '../../game/errors.ts';
import { closeUpOf, type Trail, trailOf } from '../../game/map/trail.ts';
import type { Game, Move, Piece, Turn } from '../../game/types.ts';
import { drawMapPicture } from '../../photos/map-picture.ts';
import type { Core } from '../core.ts';
import { type Actor, owns } from '../people/actor.ts';
import type { Turns } from '../turns/turns.ts';
import type { Moves } from './moves.ts';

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

/** Each fit of one photo to the next adds its error to the trail, and a longer one could not be read. */
const TRAIL_TURNS = 12;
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
    const played = moves.ofPiece(pieceId).flatMap((move) => {
      const turn = turns.get(move.turnId);
      return turn ? { turn, move } : [];
    });
    const recent = played.slice(-TRAIL_TURNS).map((each) => ({ ...each, moves: moves.current(each.turn.id) }));
    const entries = played.map(({ turn, move }) => ({
      turn,
      move: owns(actor, move) ? move : { ...move, piece: { ...move.piece, instruction: '' } },
    }));
    const { instruction: _, ...piece } = found;
    return { piece, entries, trail: trailOf(recent) };
  }

  /** A small picture of one move, on its own turn's photo. */
  closeUp(game: Game, moveId: number): Promise<Buffer> {
    const { turn, move } = this.moves.find(game, moveId);
    const map = closeUpOf({ turn, move, moves: this.core.store.moves.current(turn.id) });
    return drawMapPicture(() => this.turns.photo(game, turn.id), map, 'jpeg', CLOSE_UP_EDGE);
  }
}
