import { UserError } from '../../game/errors.ts';
import type { Game, Player } from '../../game/types.ts';
import { mayHandle, type Viewer } from '../../game/view/viewer.ts';

/** Someone at one game, as `Access` has recognised them. */
export interface Actor extends Viewer {
  game: Game;
  player: Player | undefined;
  /** How the table sees them in "ruled by". */
  name: string;
}

export function requireNotEnded({ game }: Actor): void {
  if (game.ended) {
    const next =
      game.nextId === null
        ? `Its manager can press Play again, or you can clone it: its code is ${game.code}`
        : 'Go on to the new game';
    throw new UserError(`${game.name} has ended. ${next}.`, 'conflict');
  }
}

export function requireManager(actor: Actor, doing: string): void {
  if (!actor.manager) throw new UserError(`Only the game's manager can ${doing}. Ask them to do it.`, 'forbidden');
}

export function requireEditor(actor: Actor, doing = 'change the game'): void {
  requireManager(actor, doing);
  requireNotEnded(actor);
}

export function requirePlayer(actor: Actor): Player {
  requireNotEnded(actor);
  if (!actor.player) throw new UserError(`You have not joined ${actor.game.name} yet.`, 'not-joined');
  return actor.player;
}

/** A manager may run the table without a seat at it. */
export function requireAtTable(actor: Actor): void {
  requireNotEnded(actor);
  if (!actor.manager) requirePlayer(actor);
}

export function requireHandler(actor: Actor, thing: { ownerId: number | null }, doing: string): void {
  if (!mayHandle(actor, thing)) {
    throw new UserError(`Only the piece's owner or the manager can ${doing}. Ask one of them.`, 'forbidden');
  }
}
