import type { Job } from './layer.ts';

export type Waiter = Pick<Job, 'gameId' | 'signal'>;

/** A waiting line in which the games take turns, so that a big game cannot starve a small one. */
export class FairLine<Who extends Waiter = Waiter> {
  /** The game that is served next comes first. A waiter that leaves with no reason is served. */
  readonly #byGame = new Map<number, { waiter: Who; rank: number; leave(reason?: unknown): void }[]>();

  get isEmpty(): boolean {
    return this.#byGame.size === 0;
  }

  /** About how many are served up to and including the last of a game's waiters. */
  lengthFor(gameId: number): number {
    const own = this.#byGame.get(gameId)?.length ?? 0;
    return [...this.#byGame.values()].reduce((sum, { length }) => sum + Math.min(length, own), 0);
  }

  /** Calls `onTurn` the moment that the waiter is served. Within a game, a lower rank is served sooner. */
  join<T>(waiter: Who, onTurn: () => T, rank = 0): Promise<T> {
    const { gameId, signal } = waiter;
    const entries = this.#byGame.get(gameId) ?? [];
    this.#byGame.set(gameId, entries);
    return new Promise((resolve, reject) => {
      const onAbort = (): void => leave(signal.reason);
      const leave = (reason?: unknown): void => {
        signal.removeEventListener('abort', onAbort);
        entries.splice(entries.indexOf(entry), 1);
        if (entries.length === 0) this.#byGame.delete(gameId);
        if (reason === undefined) resolve(onTurn());
        else reject(reason);
      };
      const entry = { waiter, rank, leave };
      signal.addEventListener('abort', onAbort);
      entries.splice(entries.findLastIndex((other) => other.rank <= rank) + 1, 0, entry);
    });
  }

  /** Serves one waiter, and sends its game to the back. */
  serveNext(): void {
    const [next] = this.#byGame;
    if (!next) return;
    const [gameId, entries] = next;
    entries[0]?.leave();
    if (this.#byGame.delete(gameId)) this.#byGame.set(gameId, entries);
  }

  turnAway(reasonFor: (waiter: Who) => Error | false): void {
    for (const { waiter, leave } of [...this.#byGame.values()].flat()) {
      const reason = reasonFor(waiter);
      if (reason) leave(reason);
    }
  }
}
