// A side's set-up, and keeping its pieces in line with it. Call these inside `changeGame`.

import type { Store } from '../../db/store.ts';
import { checkColour } from '../../game/colours.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { groupOf } from '../../game/roster/whereabouts.ts';
import { clip, findByName, nameKey, optionalText, requiredText } from '../../game/text.ts';
import type { Game, Piece, PieceType, Side, SideBlueprint } from '../../game/types.ts';
import { setBenched, spareIds } from '../pieces/bench.ts';
import { checkCount, insertPiece, nameOrder, requireRoom } from '../pieces/new-pieces.ts';

export type SideInput = Partial<Pick<Side, 'name' | 'colour' | 'looks'>>;

const BY_SETUP = { cause: 'setup', by: '' } as const;

export function checkSide({ name, colour, looks }: SideInput): Required<SideInput> {
  return { name: requiredText('sideName', name), colour: checkColour(colour), looks: optionalText('looks', looks) };
}

/** Adds a piece to its side's set-up. */
function enlist(store: Store, piece: Piece): void {
  const setupId = store.setupPieces.insert({ ...piece, name: piece.hasOwnName ? piece.name : '' });
  store.pieces.save({ ...piece, setupId });
}

/** Makes sides with their pieces. A side that the game has already only gains the pieces. */
export function insertSides(store: Store, game: Game, blueprints: SideBlueprint[]): void {
  const orders = blueprints.flatMap((blueprint) => {
    const checked = checkSide(blueprint);
    const side =
      findByName(store.sides.list(game.id), checked.name) ?? store.sides.add({ ...checked, gameId: game.id });
    return blueprint.pieces.map((order) => ({ ...order, side }));
  });
  const groupKey = ({ type, side }: (typeof orders)[number]): string =>
    nameKey(groupOf({ typeName: type, side: side.name, looks: side.looks }));
  for (const order of orders) {
    const { side, marker = '' } = order;
    const type = store.types.byName(game.id, order.type);
    if (!type)
      throw new UserError(
        `The side ${side.name} has a "${clip(order.type, 80)}", which is no piece type. Add that type.`,
      );
    requireRoom(store, game.id, checkCount(order.count ?? 1));
    const several = orders.filter((other) => groupKey(other) === groupKey(order)).length > 1;
    // Numbering goes round the names that the file gives to later pieces.
    const reserved = orders.flatMap((other) => (other !== order && other.name ? other.name : []));
    const alike = { gameId: game.id, typeId: type.id, sideId: side.id, hasOwnName: Boolean(order.name), marker };
    for (const name of nameOrder(store, type, side, order, several, reserved))
      enlist(store, insertPiece(store, { ...alike, name }));
  }
}

/** A piece that waits is deleted. One that has an owner goes to the bench, with its instruction; those are returned. */
export function dismiss(store: Store, pieces: Piece[]): Piece[] {
  for (const piece of pieces) {
    if (piece.ownerId === null) store.pieces.delete(piece.id);
    else setBenched(store, piece, true, BY_SETUP);
  }
  return pieces.filter(({ ownerId, benched }) => ownerId !== null && !benched);
}

/** How much the table would miss this piece of the set-up: least if it is gone, then if it is benched, or waits. */
function worthOf(piece: Piece | undefined): number {
  if (!piece) return 0;
  return piece.benched ? 1 : piece.ownerId === null ? 2 : piece.instruction || piece.hasOwnName ? 4 : 3;
}

/** Leaves at most `count` of a type in the set-up. Returns the pieces that have owners, and leave play for it. */
export function lowerCount(store: Store, side: Side, type: PieceType, count: number): Piece[] {
  const pieces = store.pieces.list(side.gameId);
  const surplus = side.setup
    .filter(({ typeId }) => typeId === type.id)
    .map(({ id }) => ({ id, piece: pieces.find(({ setupId }) => setupId === id) }))
    .sort((a, b) => worthOf(b.piece) - worthOf(a.piece))
    .slice(count);
  for (const { id } of surplus) store.setupPieces.delete(id);
  return dismiss(
    store,
    surplus.flatMap(({ piece }) => piece ?? []),
  );
}

/** Puts at least `count` of a type in the set-up. Pieces that a lower count had benched come back first. */
export function raiseCount(store: Store, side: Side, type: PieceType, count: number): void {
  const lacking = count - side.setup.filter(({ typeId }) => typeId === type.id).length;
  if (lacking <= 0) return;
  const spare = spareIds(store, side.gameId);
  const returning = store.pieces
    .list(side.gameId)
    .filter(({ id, sideId, typeId }) => spare.includes(id) && sideId === side.id && typeId === type.id)
    .slice(0, lacking);
  for (const piece of returning) {
    enlist(store, piece);
    setBenched(store, piece, false, BY_SETUP);
  }
  requireRoom(store, side.gameId, lacking - returning.length);
  for (const name of nameOrder(store, type, side, { count: lacking - returning.length }))
    enlist(store, insertPiece(store, { gameId: side.gameId, typeId: type.id, sideId: side.id, name }));
}

/** Makes a piece for each of the set-up's that has been removed, as far as the game has room. */
export function restock(store: Store, side: Side, ownerId: number | null): void {
  const { gameId } = side;
  const pieces = store.pieces.list(gameId);
  const missing = side.setup.filter(({ id }) => !pieces.some(({ setupId }) => setupId === id));
  for (const { id: setupId, typeId, typeName, name: own, marker } of missing.slice(0, LIMITS.pieces - pieces.length)) {
    const hasOwnName = own !== '' && !store.pieces.byName(gameId, own);
    const [name = ''] = hasOwnName ? [own] : nameOrder(store, { gameId, name: typeName }, side, {});
    insertPiece(store, { gameId, typeId, sideId: side.id, setupId, ownerId, name, hasOwnName, marker });
  }
}

/** "Green frog 2" becomes "Purple frog 2", unless a person gave it that name. */
export function followRename(store: Store, old: Side, side: Side): void {
  const { gameId } = side;
  for (const piece of store.pieces.list(gameId)) {
    // The type "White pawn" gives its pieces names that begin like the side's, but they are named after the type.
    const isNamedAfterType = piece.name.replace(/ \d+$/, '') === piece.typeName;
    if (piece.sideId !== side.id || piece.hasOwnName || isNamedAfterType || !piece.name.startsWith(`${old.name} `))
      continue;
    const wanted = side.name + piece.name.slice(old.name.length);
    const isFree = (store.pieces.byName(gameId, wanted) ?? piece).id === piece.id && wanted.length <= LIMITS.name;
    const [name = ''] = isFree ? [wanted] : nameOrder(store, { gameId, name: piece.typeName }, side, {});
    store.pieces.save({ ...piece, name });
  }
}
