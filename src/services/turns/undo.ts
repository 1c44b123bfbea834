import type { Move, Turn } from '../../game/types.ts';
import { type Core, changeTurn } from '../core.ts';

/** After this long, a stray tap on "Play this one instead" would discard moves that have been made on the board. */
const REPLACE_WITHIN_MS = 2 * 60_000;

export function isActedOn({ finishedAt }: Turn, moves: Move[]): boolean {
  const longOver = finishedAt !== null && Math.abs(Date.now() - finishedAt) > REPLACE_WITHIN_MS;
  return (
    longOver ||
    moves.some(
      ({ ruling, reasked, rethinks, ticked, piece }) =>
        ruling || reasked || ticked || rethinks.length > 0 || piece.whereabouts?.by === 'pin',
    )
  );
}

/** A turn that was undone while it ran, or by the first release, has no state to go back to, and goes by its moves. */
export function restoreTurn(core: Core, turn: Turn): void {
  const { turns, moves } = core.store;
  const wasStopped = moves.current(turn.id).some(({ answer }) => answer?.state === 'cancelled');
  const { status, stoppedBy } = turns.rested(turn.id) ?? { ...turn, status: wasStopped ? 'cancelled' : 'done' };
  changeTurn(core, turn, () => turns.setStatus(turn.id, status, status === 'done' ? null : stoppedBy));
}
