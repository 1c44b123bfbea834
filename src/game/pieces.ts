import { groupOf } from './roster/whereabouts.ts';
import { nameKey } from './text.ts';
import type { Piece } from './types.ts';

/** A piece that waits for an owner does not play, but may stand on the board all the same. */
export function isInPlay({ benched, ownerId }: Piece): boolean {
  return !benched && ownerId !== null;
}

/**
 * Pieces in play with no marker that share their group with another that may be on the board.
 */
export function lookAlikes(pieces: Piece[]): Piece[] {
  const onBoard = pieces.filter(({ benched }) => !benched);
  return pieces.filter(
    (piece) =>
      isInPlay(piece) && !piece.marker && onBoard.some((other) => other !== piece && groupOf(other) === groupOf(piece)),
  );
}

/** The instruction that all these pieces have. It is empty if their instructions differ. */
export function commonInstruction([first, ...others]: Piece[]): string {
  return first && others.every(({ instruction }) => instruction === first.instruction) ? first.instruction : '';
}

/** One piece keeps the bare name if it is free; several are numbered on from the highest number in use. */
export function namePieces(base: string, count: number, taken: string[]): string[] {
  const key = nameKey(base);
  const keys = taken.map(nameKey);
  const numbers = keys.flatMap((name) => {
    if (name === key) return [1];
    const tail = name.startsWith(`${key} `) ? name.slice(key.length + 1) : '';
    return /^\d{1,9}$/.test(tail) ? [Number(tail)] : [];
  });
  if (count === 1 && numbers.length === 0) return [base];
  const names: string[] = [];
  for (let number = Math.max(0, ...numbers) + 1; names.length < count; number++) {
    if (!keys.includes(`${key} ${number}`)) names.push(`${base} ${number}`);
  }
  return names;
}

/** Reads a count as someone typed it. An empty field means one. */
export function parseCount(typed: string | undefined): number {
  return typed?.trim() ? Number(typed.normalize('NFKC')) : 1;
}
