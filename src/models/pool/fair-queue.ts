/** Caps work in flight. A freed place goes to the next group in turn, so a big game cannot starve a small one. */
export class FairQueue {
  readonly #waiting = new Map<number, Set<() => void>>();
  #running = 0;

  constructor(private readonly places: number) {}

  /** Resolves with a function that gives the place up. Calling that again does nothing. */
  async enter(group: number, signal: AbortSignal): Promise<() => void> {
    signal.throwIfAborted();
    if (this.#running < this.places) this.#running++;
    else await this.#wait(group, signal);
    let holds = true;
    return () => {
      if (holds) this.#passOn();
      holds = false;
    };
  }

  async run<T>(group: number, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const leave = await this.enter(group, signal);
    try {
      return await work();
    } finally {
      leave();
    }
  }

  #wait(group: number, signal: AbortSignal): Promise<void> {
    const line = this.#waiting.get(group) ?? new Set();
    this.#waiting.set(group, line);
    return new Promise((resolve, reject) => {
      const enter = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        line.delete(enter);
        if (line.size === 0) this.#waiting.delete(group);
        reject(signal.reason);
      };
      line.add(enter);
      signal.addEventListener('abort', leave, { once: true });
    });
  }

  #passOn(): void {
    for (const [group, line] of this.#waiting) {
      for (const enter of line) {
        line.delete(enter);
        this.#waiting.delete(group);
        if (line.size > 0) this.#waiting.set(group, line);
        enter();
        return;
      }
    }
    this.#running--;
  }
}
