const STEP_MS = 1000;
/** If a step takes this long by the wall clock, the machine was asleep. */
const SLEPT_MS = 30_000;

/**
 * A timer that counts only the time for which this process is awake, so that closing a laptop's lid runs out no clock.
 * When the machine wakes, the time left is cut to `afterSleepMs`.
 */
export class Countdown {
  #timer: NodeJS.Timeout | undefined;
  #since = 0;
  #pauses = 0;

  constructor(
    private leftMs: number,
    private readonly onEnd: () => void,
    private readonly afterSleepMs = Number.POSITIVE_INFINITY,
  ) {
    this.#run();
  }

  #run(): void {
    this.#since = performance.now();
    // On Linux, only the wall clock shows a sleep.
    const wall = Date.now();
    const step = Math.min(this.leftMs, STEP_MS);
    this.#timer = setTimeout(() => {
      this.leftMs -= step;
      if (Date.now() - wall > SLEPT_MS) this.leftMs = Math.min(this.leftMs, this.afterSleepMs);
      if (this.leftMs > 0) this.#run();
      else this.onEnd();
    }, step);
  }

  stop(): void {
    if (this.#pauses++ > 0) return;
    clearTimeout(this.#timer);
    this.leftMs -= Math.min(STEP_MS, performance.now() - this.#since);
  }

  /** Starts the count again from `ms`. */
  renew(ms: number): void {
    this.leftMs = ms;
  }

  async pausedFor<T>(wait: Promise<T>): Promise<T> {
    this.stop();
    try {
      return await wait;
    } finally {
      if (--this.#pauses === 0) this.#run();
    }
  }
}
