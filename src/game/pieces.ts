import { nameKey } from './text.ts';
import type { Piece } from './types.ts';

/** Pieces in play with no marker that share their type with another: a model cannot tell which one it is. */
export function lookAlikes(pieces: Piece[]): Piece[] {
  const inPlay = pieces.filter(({ benched }) => !benched);
  return inPlay.filter((piece) => !piece.marker && inPlay.some((p) => p !== piece && p.typeId === piece.typeId));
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

/** "How many", as someone typed it. Nothing means one. */
export function parseCount(typed: string | undefined): number {
  return typed?.trim() ? Number(typed.normalize('NFKC')) : 1;
}
