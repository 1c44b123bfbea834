import type { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import type { Store } from '../db/store.ts';
import type { Benching } from '../db/turns/benchings.ts';
import type { ModelPool } from '../models/pool/pool.ts';

/** Events carry no content: a table that hears one reads what is stored. */
export type Events = EventEmitter<{
  /** `game`: its rules, players or pieces, and perhaps a turn too. `turn`: a turn or one of its moves. */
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

/** Marks the moves that show a piece's benching as changed, for each piece whose benching is another than `before`. */
function touchBenched(store: Store, gameId: number, before: Map<number, Benching>): boolean {
  const after = store.benchings.standing(gameId);
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (pieceId) => before.get(pieceId)?.id !== after.get(pieceId)?.id,
  );
  for (const pieceId of changed) {
    const captures = [before, after].map((benchings) => store.moves.get(benchings.get(pieceId)?.moveId ?? 0));
    for (const move of [store.moves.latestOf(pieceId), ...captures].filter((each) => each !== undefined)) {
      store.moves.touch(move.id);
      store.turns.touch(move.turnId);
    }
  }
  return changed.length > 0;
}

/**
 * Stores a change, then announces it. The bench is worked out from what stands, so an undo or a new answer can change
 * it too, and every change is checked for that.
 */
export function change<T>({ store, events }: Core, gameId: number, what: 'game' | 'turn', work: () => T): T {
  const [result, benchChanged] = store.transaction(() => {
    const before = store.benchings.standing(gameId);
    return [work(), touchBenched(store, gameId, before)] as const;
  });
  events.emit('changed', gameId, benchChanged ? 'game' : what);
  return result;
}

/** The turn gets a new version, by which the tables know to draw it again. */
export function changeTurn<T>(core: Core, turn: { id: number; gameId: number }, work: () => T): T {
  return change(core, turn.gameId, 'turn', () => {
    core.store.turns.touch(turn.id);
    return work();
  });
}
