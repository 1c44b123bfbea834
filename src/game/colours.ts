/** These can be told apart on both light and dark backgrounds. Past twelve players they repeat. */
export const PLAYER_COLOURS = [
  0xe5484d, 0x3e8fe8, 0x30a46c, 0xe9a21b, 0x9a5cd6, 0x12a5b5, 0xe361ac, 0xf2711c, 0x8db031, 0x6a72e8, 0xa87952,
  0x7d8b99,
] as const;

export function playerColour(index: number): number {
  return PLAYER_COLOURS[index % PLAYER_COLOURS.length] ?? PLAYER_COLOURS[0];
}

export function cssColour(index: number): string {
  return `#${playerColour(index).toString(16).padStart(6, '0')}`;
}
