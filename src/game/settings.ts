import type { Settings } from './types.ts';

export const DEFAULT_SETTINGS: Settings = {
  previousMove: false,
  secretInstructions: true,
  openTable: false,
  model: null,
  dice: false,
  zoom: false,
  rollCall: true,
  confirmPhoto: false,
  // Stored games that lack this setting play as they did. `Games.create` switches it on for new ones.
  autoBench: false,
  takeTurns: false,
};

/** What each switch does when it is on. */
const HELP = {
  previousMove: 'Tell each piece its last move that stands, and where it stood',
  secretInstructions: 'Make new piece threads in Discord private',
  openTable: 'The code is enough to join and watch on the web',
  dice: 'Pieces can roll real dice, shown with the move',
  zoom: 'Pieces can look closer at a part of the photo',
  rollCall: 'A few more calls find look-alikes in the photo',
  confirmPhoto: 'A photo that is posted in Discord waits for Play',
  autoBench: 'A piece that is missing in two photos running is benched',
  takeTurns: 'Each photo is played by one side, in the order of the sides',
};

export type Switch = keyof typeof HELP;

/**
 * Each switch with its names. For the key `openTable`, people read the label "Open table", and slash commands, web forms
 * and game files have the option `open_table`.
 */
export const SWITCHES = (Object.keys(HELP) as Switch[]).map((key) => {
  const option = key.replace(/[A-Z]/g, '_$&').toLowerCase();
  const label = option.charAt(0).toUpperCase() + option.slice(1).replaceAll('_', ' ');
  return { key, option, label, help: HELP[key] };
});
