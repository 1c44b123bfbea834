import type { Store } from '../../db/store.ts';
import type { Benching } from '../../db/turns/benchings.ts';
import type { Move, Piece } from '../../game/types.ts';

type Reason = Pick<Benching, 'cause' | 'by'> & { moveId?: number };

/**
 * Benches a piece or brings it back, as a part of the latest turn, so that undoing that turn takes it back. A change to
 * the set-up is part of no turn. Call it inside `changeGame` or `changeTurn`.
 */
export function setBenched(store: Store, piece: Piece, benched: boolean, { cause, by, moveId }: Reason): void {
  // A ruling or the set-up is recorded even for a piece that is benched already, since an undo may end that benching.
  // So is a player's word on a piece that a photo benched, since that piece would otherwise come back by itself.
  const last = store.benchings.standing(piece.gameId).get(piece.id);
  const confirms = benched && cause === 'player' && last?.cause === 'photo';
  if (piece.benched === benched && !confirms && (cause === 'player' || cause === 'photo')) return;
  const latestId = store.turns.latest(piece.gameId)?.id ?? null;
  // The ruling "captured" would go on saying so of a piece that is back in play.
  if (!benched && cause === 'player' && last?.cause === 'ruling' && last.moveId && latestId)
    store.moves.rule({ moveId: last.moveId, kind: 'withdraw', text: '', by }, latestId);
  const turnId = cause === 'setup' ? null : latestId;
  store.benchings.insert({ pieceId: piece.id, turnId, moveId, benched, cause, by });
}

/** The same for the pieces of some moves. One that is benched was captured in its move. Removed pieces are passed over. */
export function benchMovers(store: Store, gameId: number, moves: Move[], benched: boolean, reason: Reason): void {
  for (const { id, pieceId } of moves) {
    const piece = store.pieces.get(gameId, pieceId);
    if (piece) setBenched(store, piece, benched, { ...reason, moveId: benched ? id : undefined });
  }
}

/** The ids of the pieces that are on the bench only because their side's set-up no longer has them. */
export function spareIds(store: Store, gameId: number): number[] {
  const benchings = [...store.benchings.standing(gameId).values()];
  return benchings.filter(({ benched, cause }) => benched && cause === 'setup').map(({ pieceId }) => pieceId);
}
