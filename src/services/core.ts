import type { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import type { Store } from '../db/store.ts';
import type { ModelPool } from '../models/pool/pool.ts';

/** Events carry no content: a table that hears one reads what is stored. */
export type Events = EventEmitter<{
  /** `game`: its rules, players or pieces. `turn`: a turn or one of its moves. */
  changed: [gameId: number, what: 'game' | 'turn'];
  /** A piece has written more of its thinking. */
  thinking: [gameId: number];
}>;

/** What every service works with. */
export interface Core {
  store: Store;
  models: ModelPool;
  events: Events;
  log: Logger;
  photoEdge: number;
  dailyBudgetUsd: number;
  /** A sentence that tells the host how to make the budget this much. */
  howToRaiseBudget(usd: number): string;
}

/** The latest turn's map and sheet show which of its pieces are benched. */
function showBenched(store: Store, gameId: number): void {
  const turn = store.turns.latest(gameId);
  if (turn && store.moves.copyBenched(turn.id)) store.posts.markUndrawn(gameId, turn.id);
}

/** Stores a change, then announces it. */
export function changeGame<T>({ store, events }: Core, gameId: number, work: () => T): T {
  const result = store.transaction(() => {
    const done = work();
    showBenched(store, gameId);
    return done;
  });
  events.emit('changed', gameId, 'game');
  return result;
}

/** Stores a change together with a reminder that the channel has yet to show it, then announces it. */
export function changeTurn<T>({ store, events }: Core, turn: { id: number; gameId: number }, work: () => T): T {
  const result = store.transaction(() => {
    store.posts.markUndrawn(turn.gameId, turn.id);
    const done = work();
    // An undo makes another turn the latest, and a rethink adds a move to it.
    showBenched(store, turn.gameId);
    return done;
  });
  events.emit('changed', turn.gameId, 'turn');
  return result;
}
