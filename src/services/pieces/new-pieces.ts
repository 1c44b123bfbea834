// Making pieces: the checks and the names that players' pieces and sides' pieces share.

import type { Store } from '../../db/store.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { namePieces } from '../../game/pieces.ts';
import { groupOf } from '../../game/roster/whereabouts.ts';
import { optionalText, requiredText } from '../../game/text.ts';
import type { Piece, PieceOrder, PieceType, Side } from '../../game/types.ts';
import { requireFreeName } from '../names.ts';

export function checkCount(count: number, least = 1): number {
  if (!Number.isInteger(count) || count < least)
    throw new UserError(`How many? Give a whole number, ${least} or more.`);
  return count;
}

export function checkPieceName(store: Store, gameId: number, typed: string, ownId?: number): string {
  const name = requiredText('pieceName', typed);
  requireFreeName('piece', store.pieces.byName(gameId, name), ownId);
  return name;
}

export function requireRoom(store: Store, gameId: number, count: number): void {
  const { length } = store.pieces.list(gameId);
  if (length + count > LIMITS.pieces) {
    throw new UserError(
      `A game can have at most ${LIMITS.pieces} pieces, and this one has ${length}. Add fewer, or remove some first.`,
      'too-large',
    );
  }
}

/**
 * Names the pieces of an order. With `several`, even a lone piece gets a number, because more of its name are to
 * follow.
 */
export function nameOrder(
  store: Store,
  type: Pick<PieceType, 'gameId' | 'name'>,
  side: Side | undefined,
  { name, count = 1 }: Pick<PieceOrder, 'name' | 'count'>,
  several = false,
  reserved: string[] = [],
): string[] {
  const given = optionalText('pieceName', name);
  if (given && count === 1) return [given];
  const group = groupOf({ typeName: type.name, side: side?.name, looks: side?.looks });
  // A number has to fit behind it.
  const usual = group.length < LIMITS.name - 4 ? group : type.name;
  const taken = [...store.pieces.list(type.gameId).map((piece) => piece.name), ...reserved];
  return namePieces(given || usual, several ? count + 1 : count, taken).slice(0, count);
}

export function insertPiece(store: Store, piece: Pick<Piece, 'gameId' | 'typeId' | 'name'> & Partial<Piece>): Piece {
  const [name, marker] = [checkPieceName(store, piece.gameId, piece.name), optionalText('marker', piece.marker)];
  return store.pieces.add({ ...piece, name, marker });
}

/** The instruction was the last owner's secret, so it does not go along. With null, the piece waits for an owner. */
export function withOwner(piece: Piece, ownerId: number | null): Piece {
  return { ...piece, ownerId, instruction: '' };
}
