/** Caps work in flight. A freed place goes to the next group in turn, so a big game cannot starve a small one. */
export class FairQueue {
  readonly #waiting = new Map<number, Set<() => void>>();
  #running = 0;

  constructor(private readonly places: number) {}

  async run<T>(group: number, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    if (this.#running < this.places) this.#running++;
    else await this.#wait(group, signal);
    try {
      return await work();
    } finally {
      this.#passOn();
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
