import type { Store } from '../../db/store.ts';
import type { Game, Piece } from '../../game/types.ts';
import { setBenched, spareIds } from '../pieces/bench.ts';
import { restock } from '../sides/setup.ts';
import { listSides } from '../sides/sides.ts';

/** Tells whether a piece came after the first photo, and so will not be on the board at the next game's either. */
function reinforcementsOf({ turns, moves, roster }: Store, game: Game): (piece: Piece) => boolean {
  const first = turns.byNumber(game.id, 1);
  if (!first) return () => false;
  const bystanders = roster.bystanders(first.id);
  const ids = [...moves.current(first.id), ...(bystanders ?? [])].map(({ pieceId }) => pieceId ?? 0);
  // An earlier release did not record the pieces that waited for an owner, so those go by their age.
  return bystanders ? ({ id }) => !ids.includes(id) : ({ id }) => id > Math.max(...ids);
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
  const [sideIds, setupIds] = [new Map<number | null, number>(), new Map<number | null, number>()];
  for (const { id, name, colour, looks, setup } of store.sides.list(old.id)) {
    const side = store.sides.add({ gameId, name, colour, looks });
    sideIds.set(id, side.id);
    for (const entry of setup)
      setupIds.set(entry.id, store.sides.addToSetup(side.id, { ...entry, typeId: typeIds.get(entry.typeId) ?? 0 }));
  }
  for (const { id, sideId } of store.players.list(old.id))
    store.players.setSide(ownerIds.get(id) ?? 0, sideIds.get(sideId) ?? null);
  const [cameLater, spares] = [reinforcementsOf(store, old), spareIds(store, old.id)];
  for (const piece of store.pieces.list(old.id)) {
    const copy = store.pieces.add({
      ...piece,
      gameId,
      typeId: typeIds.get(piece.typeId) ?? 0,
      ownerId: ownerIds.get(piece.ownerId ?? 0) ?? null,
      sideId: sideIds.get(piece.sideId) ?? null,
      setupId: setupIds.get(piece.setupId) ?? null,
    });
    store.pieces.save({ ...copy, instruction: piece.instruction, instructedAt: piece.instructedAt });
    if (spares.includes(piece.id)) setBenched(store, copy, true, { cause: 'setup', by: '' });
    else if (!piece.setupId && cameLater(piece)) setBenched(store, copy, true, { cause: 'player', by: '' });
    store.pieces.setSuccessor(piece.id, copy.id);
    store.threads.handOver(piece.id, { gameId, pieceId: copy.id });
  }
  // A piece of the set-up that was removed in play is made again, for the first player of its side.
  for (const side of listSides(store, gameId)) restock(store, side, side.team[0]?.id ?? null);
  store.channels.handOver(old.id, gameId);
  store.games.save({ ...old, ended: true, nextId: gameId });
  store.photos.dropHeld(old.id);
  return game;
}
