import { type REST, SnowflakeUtil } from 'discord.js';

/** If the host's clock and Discord's differ by less than this, the cause may be only a slow network. */
const WRONG_FROM_MS = 5000;
const TICK_MS = 1000;
const JUMP_MS = 30_000;

/** Tells Discord's time from the dates on its answers, because the host's own clock may be wrong. */
export class DiscordClock {
  #last: { discord: number; host: number; monotonic: number } | undefined;

  constructor(rest: REST) {
    rest.on('response', (_request, { headers }) => {
      const discord = Date.parse(headers.get('date') ?? '');
      if (discord) this.#last = { discord, host: Date.now(), monotonic: performance.now() };
    });
  }

  /** How long ago Discord made this id. A date has whole seconds only, so the true age may be a second more. */
  ageOf(id: string): number {
    const last = this.#last;
    if (!last) return Number.POSITIVE_INFINITY;
    // The monotonic clock stands still while a laptop sleeps, and the wall clock can be set back, so the larger counts.
    const passed = Math.max(performance.now() - last.monotonic, Date.now() - last.host);
    return last.discord + passed - SnowflakeUtil.timestampFrom(id);
  }

  /** What the host's clock showed at one of Discord's timestamps. */
  onHost(timestamp: string): number {
    const ahead = this.#last ? this.#last.host - this.#last.discord : 0;
    return Date.parse(timestamp) + (Math.abs(ahead) < WRONG_FROM_MS ? 0 : ahead);
  }
}

/** Calls back when the machine has slept, or its clock has been set, until the signal is aborted. */
export function onClockJump(signal: AbortSignal, jumped: () => void): void {
  let before = Date.now();
  const timer = setInterval(() => {
    const passed = Date.now() - before;
    before += passed;
    if (Math.abs(passed) > JUMP_MS) jumped();
  }, TICK_MS).unref();
  signal.addEventListener('abort', () => clearInterval(timer));
}
