// Who is looking, and which secrets they may see. Nothing else decides that.
import type { Piece } from '../types.ts';

export interface Viewer {
  /** Their seat. A spectator has none, and a manager need not have one. */
  player: { id: number } | undefined;
  manager: boolean;
  /** They have asked for the game's record, as in a report or a prompt, and are not just following play. */
  readsRecord?: boolean;
  /** How they ask a piece again, if not by pressing Retry. */
  retryWords?: string;
}

type Owned = { ownerId: number | null };

/** The viewer of what the whole table shares, such as the channel and the Board: a player who owns nothing. */
export const ANY_PLAYER: Viewer = { player: { id: 0 }, manager: false };

export function owns({ player }: Viewer, { ownerId }: Owned): boolean {
  return ownerId === player?.id;
}

export function mayHandle(viewer: Viewer, thing: Owned): boolean {
  return viewer.manager || owns(viewer, thing);
}

/** A manager may be playing too, so they are shown others' instructions only in the record. */
export function seesInstruction(viewer: Viewer, thing: Owned): boolean {
  return viewer.readsRecord ? mayHandle(viewer, thing) : owns(viewer, thing);
}

export function viewPiece(piece: Piece, viewer: Viewer): Piece {
  return seesInstruction(viewer, piece) ? piece : { ...piece, instruction: '' };
}
