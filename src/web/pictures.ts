// The addresses of a turn's pictures, and the answer that carries one.

import { gamePath } from '../game/links.ts';
import type { Game, Move, Turn } from '../game/types.ts';
import { memoize, shortHash } from './live/regions.ts';
import type { WebContext } from './table.ts';

/** Identifies a turn's photo. The turn's id cannot, because a restored backup gives ids out again. */
export const photoStamp = memoize(({ startedAt, source, photoSize }: Turn) =>
  shortHash([startedAt, source, photoSize]),
);

/** `seat` is the token of a browser that keeps no cookies. */
export function picturePath(kind: 'photos' | 'maps', game: Game, turn: Turn, seat?: string): string {
  return `${gamePath(game)}/${kind}/${turn.id}?v=${photoStamp(turn)}${seat ? `&seat=${seat}` : ''}`;
}

export function closeUpPath(game: Game, move: Move, seat?: string): string {
  return `${gamePath(game)}/moves/${move.id}/close-up${seat ? `?seat=${seat}` : ''}`;
}

export function jpeg(c: WebContext, bytes: Buffer): Response {
  return c.body(new Uint8Array(bytes), 200, { 'content-type': 'image/jpeg' });
}
