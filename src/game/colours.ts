import { UserError } from './errors.ts';
import { clip, nameKey } from './text.ts';
import type { PieceSnapshot } from './types.ts';

/** A player's place in the palette, or a side's colour as `#rrggbb`. */
export type Colour = number | string;

/** These can be told apart on both light and dark backgrounds. Past twelve players they repeat. */
export const PLAYER_COLOURS = [
  0xe5484d, 0x3e8fe8, 0x30a46c, 0xe9a21b, 0x9a5cd6, 0x12a5b5, 0xe361ac, 0xf2711c, 0x8db031, 0x6a72e8, 0xa87952,
  0x7d8b99,
] as const;

/** Each colour with its names: the common English ones, and then those of German, French, Spanish and Italian. */
const NAMES = {
  '#e5484d': 'red crimson scarlet ruby rot rouge rojo rosso',
  '#f2711c': 'orange tangerine naranja arancione',
  '#f4806b': 'coral salmon peach',
  '#f2d024': 'yellow gelb jaune amarillo giallo',
  '#d4a017': 'gold golden amber',
  '#30a46c': 'green emerald jade grün vert verde',
  '#8db031': 'lime olive',
  '#12a5b5': 'teal cyan turquoise aqua',
  '#3e8fe8': 'blue azure sapphire blau bleu azul blu',
  '#27408b': 'navy indigo',
  '#9a5cd6': 'purple violet lilac lavender lila morado viola',
  '#e361ac': 'pink magenta rosa',
  '#8c1c2c': 'maroon burgundy',
  '#96653c': 'brown bronze copper braun brun marrón marrone',
  '#dcc49a': 'beige tan cream natural',
  '#8b9199': 'grey gray silver grau gris grigio',
  '#ffffff': 'white ivory weiss blanc blanco bianco',
  '#111111': 'black ebony schwarz noir negro nero',
};
const BY_NAME = new Map(
  Object.entries(NAMES).flatMap(([hex, names]) => names.split(' ').map((name) => [name, hex] as const)),
);

export const COLOUR_NAMES = Object.values(NAMES).map((names) => names.replace(/ .*/, ''));

function channelsOf(hex: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

function mix(hex: string, towards: number, share: number): string {
  const channels = channelsOf(hex).map((channel) => Math.round(channel + (towards - channel) * share));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

/** Reads "orange", "Dark Blue", "#f80" or "#ff8800". Returns `#rrggbb`, or undefined if it is no colour. */
export function parseColour(typed: string): string | undefined {
  const key = nameKey(typed);
  const digits = /^#?([\da-f]{6})$|^#([\da-f]{3})$/.exec(key);
  if (digits) return `#${digits[1] ?? digits[2]?.replace(/./g, '$&$&')}`;
  const [, shade, name = ''] = /^(?:(light|pale|dark|deep)[ -]?)?(.*)$/.exec(key) ?? [];
  const hex = BY_NAME.get(name);
  if (!hex || !shade) return hex;
  return shade === 'light' || shade === 'pale' ? mix(hex, 255, 0.45) : mix(hex, 0, 0.4);
}

/** Returns the colour as it was typed, or refuses it. It may be empty. */
export function checkColour(typed: string | undefined): string {
  const colour = typed?.trim() ?? '';
  if (!colour || parseColour(colour)) return colour;
  throw new UserError(
    `"${clip(colour, 40)}" is not a colour that Piecemind knows. Use a common name, such as orange or dark blue, or a code such as #ff8800.`,
  );
}

/** A side's own colour, or else the one that its name says, as in "Reds" or "The Black Guard". */
export function sideColour(name: string, colour: string): string | undefined {
  if (colour) return parseColour(colour);
  const words = nameKey(name).split(/[^\p{L}]+/u);
  const named = words.flatMap((word) => BY_NAME.get(word) ?? BY_NAME.get(word.replace(/s$/, '')) ?? []);
  return parseColour(name.replace(/^[\da-f]{6}$/i, '')) ?? (named.length === 1 ? named[0] : undefined);
}

export function colourOfPiece({ tint, colour }: Pick<PieceSnapshot, 'tint' | 'colour'>): Colour {
  return tint ?? colour;
}

export function cssColour(colour: Colour): string {
  if (typeof colour === 'string') return colour;
  return `#${(PLAYER_COLOURS[colour % PLAYER_COLOURS.length] ?? PLAYER_COLOURS[0]).toString(16).padStart(6, '0')}`;
}

/** From 0 for black to 1 for white. */
export function lightnessOf(colour: Colour): number {
  const [red = 0, green = 0, blue = 0] = channelsOf(cssColour(colour));
  return (0.299 * red + 0.587 * green + 0.114 * blue) / 255;
}

/** The colour as a number. White and black are toned down, so that a stripe shows on both light and dark backgrounds. */
export function stripeColour(colour: Colour): number {
  const [hex, lightness] = [cssColour(colour), lightnessOf(colour)];
  const toned = lightness > 0.85 ? mix(hex, 0, 0.17) : lightness < 0.15 ? mix(hex, 255, 0.27) : hex;
  return Number.parseInt(toned.slice(1), 16);
}
