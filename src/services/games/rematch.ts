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

/** Returns a function that gives the id of each row's copy. */
function copyAll<Row extends { id: number }>(
  rows: Row[],
  copy: (row: Row) => number,
): (id: number | null) => number | null {
  const ids = new Map<number | null, number>(rows.map((row) => [row.id, copy(row)]));
  return (id) => ids.get(id) ?? null;
}

/**
 * Copies a game's people and pieces into a new game, and ends the old one with its record whole. Seats and the manage
 * link keep their tokens, so that a browser needs only to carry its cookies over. The channel and the threads move too.
 */
export function makeRematch(store: Store, old: Game): Game {
  const game = store.games.add(old, store.games.rules(old.rulebookId));
  const gameId = game.id;
  const typeIds = copyAll(store.types.list(old.id), (type) => store.types.add({ ...type, gameId }).id);
  const sides = store.sides.list(old.id);
  const sideIds = copyAll(sides, (side) => store.sides.add({ ...side, gameId }).id);
  const setupIds = copyAll(
    sides.flatMap(({ id, setup }) => setup.map((entry) => ({ ...entry, sideId: sideIds(id) }))),
    (entry) => store.setupPieces.insert({ ...entry, typeId: typeIds(entry.typeId) }),
  );
  const ownerIds = copyAll(
    store.players.list(old.id),
    (player) => store.players.add({ ...player, gameId, sideId: sideIds(player.sideId) }).id,
  );
  const [cameLater, spares] = [reinforcementsOf(store, old), spareIds(store, old.id)];
  for (const piece of store.pieces.list(old.id)) {
    const copy = store.pieces.add({
      ...piece,
      gameId,
      typeId: typeIds(piece.typeId) ?? 0,
      ownerId: ownerIds(piece.ownerId),
      sideId: sideIds(piece.sideId),
      setupId: setupIds(piece.setupId),
    });
    if (spares.includes(piece.id)) setBenched(store, copy, true, { cause: 'setup', by: '' });
    else if (!piece.setupId && cameLater(piece)) setBenched(store, copy, true, { cause: 'player', by: '' });
    store.pieces.setSuccessor(piece.id, copy.id);
    store.threads.handOver(piece.id, { gameId, pieceId: copy.id });
  }
  // A piece of the set-up that was removed in play is made again, for the first player of its side.
  for (const side of listSides(store, gameId)) restock(store, side, side.team[0]?.id ?? null);
  store.channels.handOver(old.id, gameId);
  store.games.update(old.id, { ended: true, nextId: gameId });
  store.photos.dropHeld(old.id);
  return game;
}
