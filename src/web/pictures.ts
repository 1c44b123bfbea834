// The addresses of a turn's pictures.
import { gamePath } from '../game/links.ts';
import type { Game, Turn } from '../game/types.ts';
import { keyOf, oncePer } from './live/regions.ts';

/** Once a backup is restored, a turn's id is given out again, so the id alone does not name a photo. */
export const photoStamp = oncePer(({ startedAt, source, photoSize }: Turn) => keyOf([startedAt, source, photoSize]));

/** `seat` is the token of a browser that keeps no cookies. */
export function picturePath(kind: 'photos' | 'maps', game: Game, turn: Turn, seat?: string): string {
  return `${gamePath(game)}/${kind}/${turn.id}?v=${photoStamp(turn)}${seat ? `&seat=${seat}` : ''}`;
}
