import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, sep } from 'node:path';
import { type Colour, colourOfPiece, cssColour, PLAYER_COLOURS, stripeColour } from '../game/colours.ts';
import type { Move } from '../game/types.ts';

const TYPES: Record<string, string> = { '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };

// The path goes through the package root, so that it also holds when this file runs from src/.
const FOLDER = new URL('../../dist/web/static/', import.meta.url);

/**
 * The content security policy allows no inline styles, so each player's colour is a class. A side may have any colour,
 * which is mixed from a class for each of 16 levels of red, green and blue.
 */
const LEVELS = Array.from({ length: 16 }, (_, level) => level);
const COLOUR_RULES = [
  ...PLAYER_COLOURS.map((_, index) => `.colour-${index}{--player:${cssColour(index)}}`),
  ...[...'rgb'].flatMap((channel) => LEVELS.map((level) => `.${channel}-${level}{--${channel}:${level * 17}}`)),
  '.mixed{--player:rgb(var(--r),var(--g),var(--b))}',
].join('');

export function colourClass(colour: Colour): string {
  if (typeof colour === 'number') return `colour-${colour % PLAYER_COLOURS.length}`;
  const level = (shift: number): number => Math.round(((stripeColour(colour) >> shift) & 255) / 17);
  return `mixed r-${level(16)} g-${level(8)} b-${level(0)}`;
}

export function pieceClass({ piece }: Move): string {
  return colourClass(colourOfPiece(piece));
}

/** The scripts keep their folders, since they import from src/game too. */
export const ASSETS = new Map(
  readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((path) => extname(path))
    .map((path) => {
      const name = path.replaceAll(sep, '/');
      const body = readFileSync(new URL(name, FOLDER), 'utf8') + (name === 'style.css' ? COLOUR_RULES : '');
      return [name, { body, type: `${TYPES[extname(name)]}; charset=utf-8` }];
    }),
);

const VERSION = createHash('sha256')
  .update(JSON.stringify([...ASSETS]))
  .digest('hex')
  .slice(0, 10);

/** An asset's path changes whenever any asset does, so a phone may cache it for ever. */
export function assetPath(name: string): string {
  return `/static/${VERSION}/${name}`;
}
