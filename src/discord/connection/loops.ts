import { setImmediate as nextTick, setTimeout as sleep } from 'node:timers/promises';

/** Does one piece of work. Resolves with how many milliseconds to wait before the next, or null when none is left. */
type Step = (gameId: number) => Promise<number | null>;

interface Loop {
  done?: Promise<void>;
  woken: boolean;
  failing: boolean;
  /** Aborting this ends the loop's wait. */
  pause?: AbortController;
}

const FIRST_BACKOFF_MS = 500;
const LONGEST_BACKOFF_MS = 30_000;

/** One loop for each game that has work, so that a stuck channel holds up no other. A failed step is tried again. */
export class Loops {
  readonly #loops = new Map<number, Loop>();
  #stopped = false;

  constructor(
    private readonly step: Step,
    private readonly onError: (error: unknown, gameId: number) => void,
  ) {}

  /**
   * Starts the game's loop, or tells it of new work. A loop that is backing off keeps waiting, because every refused
   * request counts towards a ban from Discord.
   */
  wake(gameId: number): void {
    if (this.#stopped) return;
    const running = this.#loops.get(gameId);
    if (running) {
      running.woken = true;
      if (!running.failing) running.pause?.abort();
      return;
    }
    const loop: Loop = { woken: true, failing: false };
    this.#loops.set(gameId, loop);
    loop.done = this.#run(gameId, loop);
  }

  /**
   * Ends every loop's wait. Call it when the cause of a failure, such as a missing permission, may have been mended.
   */
  retryNow(): void {
    for (const loop of this.#loops.values()) loop.pause?.abort();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.retryNow();
    await Promise.all([...this.#loops.values()].map(({ done }) => done));
  }

  async #run(gameId: number, loop: Loop): Promise<void> {
    let failures = 0;
    await nextTick();
    while (!this.#stopped) {
      loop.woken = false;
      let wait: number | null;
      try {
        wait = await this.step(gameId);
        failures = 0;
      } catch (error) {
        if (failures === 0 && !this.#stopped) this.onError(error, gameId);
        wait = Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** failures++);
      }
      loop.failing = failures > 0;
      if (this.#stopped || (wait === null && !loop.woken)) break;
      loop.pause = new AbortController();
      const { signal } = loop.pause;
      if (wait && (loop.failing || !loop.woken)) await sleep(wait, undefined, { signal }).catch(() => {});
      else await nextTick();
    }
    this.#loops.delete(gameId);
  }
}
