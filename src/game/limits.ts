const MB = 1024 * 1024;

/** Text limits count characters (code points). */
export const LIMITS = {
  pieces: 100,
  pieceTypes: 100,
  players: 50,
  rules: 100_000,
  description: 4000,
  instruction: 4000,
  note: 1000,
  ruling: 1000,
  reason: 1000,
  marker: 300,
  name: 80,
  playerName: 24,
  photoBytes: 50 * MB,
  photoPixels: 120_000_000,
  /** The long edge of the copy that pieces zoom into. A phone's browser cannot make a larger canvas. */
  originalEdge: 4096,
  documentBytes: 20 * MB,
  /** The pages or pictures of one rulebook that a model may be asked to read. */
  pages: 60,
  toolRounds: 3,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round((bytes / MB) * 10) / 10} MB`;
}
