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

export type Switch = Exclude<keyof Settings, 'model'>;

/** `option` is the name in slash commands, web forms and game files. */
export const SWITCHES: { key: Switch; option: string; label: string; help: string }[] = [
  {
    key: 'previousMove',
    option: 'previous_move',
    label: 'Previous move',
    help: 'Tell each piece its last move that stands, and where it stood',
  },
  {
    key: 'secretInstructions',
    option: 'secret_instructions',
    label: 'Secret instructions',
    help: 'Make new piece threads in Discord private',
  },
  {
    key: 'openTable',
    option: 'open_table',
    label: 'Open table',
    help: 'The code is enough to join and watch on the web',
  },
  { key: 'dice', option: 'dice', label: 'Dice', help: 'Pieces can roll real dice, shown with the move' },
  { key: 'zoom', option: 'zoom', label: 'Zoom', help: 'Pieces can look closer at a part of the photo' },
  { key: 'rollCall', option: 'roll_call', label: 'Roll call', help: 'A few more calls find look-alikes in the photo' },
  {
    key: 'confirmPhoto',
    option: 'confirm_photo',
    label: 'Confirm photo',
    help: 'A photo that is posted in Discord waits for Play',
  },
  {
    key: 'autoBench',
    option: 'auto_bench',
    label: 'Auto bench',
    help: 'A piece that has left the board is benched at the next photo',
  },
  {
    key: 'takeTurns',
    option: 'take_turns',
    label: 'Take turns',
    help: 'Each photo is played by one side, in the order of the sides',
  },
];
