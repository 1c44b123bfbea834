// Reads moves for someone to look at. A table gets its moves from here, and so holds no secret that it may not show.

import type { Store } from '../../db/store.ts';
import type { SeenTurn } from '../../game/turn/sheet.ts';
import type { Move, Spending, Turn } from '../../game/types.ts';
import type { Stage } from '../../game/view/actions.ts';
import { type MoveView, moveViewer, retryWordsOf, viewMove } from '../../game/view/move-view.ts';
import { ANY_PLAYER, type Viewer } from '../../game/view/viewer.ts';

export interface TurnView extends SeenTurn {
  turn: Turn;
  spending: Spending;
  /** Why some pieces are waiting, if a provider has told them to. */
  delay: string;
  /** The same turn as someone else sees it. */
  seenBy(viewer: Viewer): TurnView;
}

export function stageOf({ games, turns }: Store, turn: Turn): Stage {
  const gameEnded = games.get(turn.gameId)?.ended ?? true;
  return { turn, isLatest: turns.latest(turn.gameId)?.id === turn.id, gameEnded };
}

export function viewMoves(store: Store, turn: Turn, moves: Move[], viewer = ANY_PLAYER): MoveView[] {
  const stage = stageOf(store, turn);
  return moves.map((move) => viewMove(move, stage, viewer));
}

/** The turn with the moves that count, as the whole table sees it. */
export function viewTurn(store: Store, turn: Turn, delay: string): TurnView {
  const stage = stageOf(store, turn);
  const [movesFor, spending] = [moveViewer(store.moves.current(turn.id), stage), store.calls.ofTurn(turn.id)];
  const seenBy = (viewer: Viewer): TurnView => ({
    turn,
    moves: movesFor(viewer),
    retryWords: retryWordsOf(stage, viewer),
    spending,
    delay,
    seenBy,
  });
  return seenBy(ANY_PLAYER);
}
