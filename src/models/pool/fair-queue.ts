/** Caps work in flight. Freed places go round the keys (game ids) in turn, so a big game cannot starve a small one. */
export class FairQueue {
  readonly #waiting = new Map<number, Set<() => void>>();
  #running = 0;

  constructor(private readonly places: number) {}

  /** Resolves with a function that gives the place up. Calling that again does nothing. */
  async enter(key: number, signal: AbortSignal): Promise<() => void> {
    signal.throwIfAborted();
    if (this.#running < this.places) this.#running++;
    else await this.#wait(key, signal);
    let holds = true;
    return () => {
      if (holds) this.#passOn();
      holds = false;
    };
  }

  async run<T>(key: number, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const leave = await this.enter(key, signal);
    try {
      return await work();
    } finally {
      leave();
    }
  }

  #wait(key: number, signal: AbortSignal): Promise<void> {
    const waiters = this.#waiting.get(key) ?? new Set();
    this.#waiting.set(key, waiters);
    return new Promise((resolve, reject) => {
      const enter = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        waiters.delete(enter);
        if (waiters.size === 0) this.#waiting.delete(key);
        reject(signal.reason);
      };
      waiters.add(enter);
      signal.addEventListener('abort', leave, { once: true });
    });
  }

  #passOn(): void {
    for (const [key, waiters] of this.#waiting) {
      for (const enter of waiters) {
        waiters.delete(enter);
        this.#waiting.delete(key);
        if (waiters.size > 0) this.#waiting.set(key, waiters);
        enter();
        return;
      }
    }
    this.#running--;
  }
}
