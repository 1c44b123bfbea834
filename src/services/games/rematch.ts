import type { Store } from '../../db/store.ts';
import type { Game, Piece } from '../../game/types.ts';

/** Tells which pieces were not on the board at the first photo, and so will not be at the next game's either. */
function reinforcementsOf({ turns, moves, roster }: Store, game: Game): (piece: Piece) => boolean {
  const first = turns.byNumber(game.id, 1);
  if (!first) return () => false;
  const bystanders = roster.bystanders(first.id);
  const ids = [...moves.current(first.id), ...(bystanders ?? [])].map(({ pieceId }) => pieceId ?? 0);
  // An earlier release did not record the pieces that waited for an owner, so those go by their side and their age.
  return bystanders ? ({ id }) => !ids.includes(id) : ({ id, side }) => !side && id > Math.max(...ids);
}

/**
 * Copies a game's people and pieces into a new game, and ends the old one with its record whole. Seats and the manage
 * link keep their tokens, so that a browser needs only to carry its cookies over. The channel and the threads move too.
 */
export function makeRematch(store: Store, old: Game, code: string): Game {
  const game = store.games.add({ ...old, code }, store.games.rules(old.rulebookId));
  const gameId = game.id;
  const typeIds = new Map(store.types.list(old.id).map((type) => [type.id, store.types.add({ ...type, gameId }).id]));
  const ownerIds = new Map(
    store.players.list(old.id).map((player) => [player.id, store.players.add({ ...player, gameId }).id]),
  );
  for (const { id, side } of store.players.list(old.id)) store.players.setSide(ownerIds.get(id) ?? 0, side);
  const cameLater = reinforcementsOf(store, old);
  for (const piece of store.pieces.list(old.id)) {
    const copy = {
      ...piece,
      gameId,
      typeId: typeIds.get(piece.typeId) ?? 0,
      ownerId: ownerIds.get(piece.ownerId ?? 0) ?? null,
    };
    if (piece.side) store.sides.save(gameId, piece.side, piece.sideColour, piece.looks);
    const { id } = store.pieces.add(copy);
    store.pieces.save({ ...copy, id, benched: cameLater(piece), parked: false });
    store.pieces.setSuccessor(piece.id, id);
    store.threads.handOver(piece.id, { gameId, pieceId: id });
  }
  store.channels.handOver(old.id, gameId);
  store.games.save({ ...old, ended: true, nextId: gameId });
  store.photos.dropHeld(old.id);
  return game;
}
