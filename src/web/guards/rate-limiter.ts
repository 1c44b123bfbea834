import { UserError } from '../../game/errors.ts';
import { plural } from '../../game/text.ts';

export class RateLimitedError extends UserError {}

const MAX_ADDRESSES = 10_000;

/**
 * How often one address may do something in a window of time. A whole room may be behind that address.
 * It uses the monotonic clock, because the wall clock may be set back by hours.
 */
export class RateLimiter {
  readonly #windows = new Map<string, { endsAt: number; used: Set<unknown> }>();

  constructor(
    private readonly most: number,
    private readonly windowMs: number,
    private readonly what: string,
  ) {}

  #window(address: string): { endsAt: number; used: Set<unknown> } | undefined {
    // The windows are in order of age, so the expired ones are at the front.
    for (const [key, { endsAt }] of this.#windows) {
      if (endsAt > performance.now() && this.#windows.size <= MAX_ADDRESSES) break;
      this.#windows.delete(key);
    }
    return this.#windows.get(address);
  }

  require(address: string): void {
    const window = this.#window(address);
    if (!window || window.used.size < this.most) return;
    const wait = plural(Math.ceil((window.endsAt - performance.now()) / 60_000), 'minute');
    throw new RateLimitedError(`There have been too many ${this.what} from this network. Try again in ${wait}.`);
  }

  /** Counts one use. The same `thing` counts once, so that pages left open on a deleted game do not hit the limit. */
  use(address: string, thing: unknown = {}): void {
    const window = this.#window(address) ?? { endsAt: performance.now() + this.windowMs, used: new Set() };
    if (window.used.size < this.most) window.used.add(thing);
    this.#windows.set(address, window);
  }
}
