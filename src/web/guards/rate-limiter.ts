import { UserError } from '../../game/errors.ts';
import { plural } from '../../game/text.ts';

export class RateLimitedError extends UserError {}

const MOST_ADDRESSES = 10_000;

/**
 * How often one address may do something in a window of time. A whole room may be behind that address.
 * The time is not the wall clock's, which may be set back by hours.
 */
export class RateLimiter {
  readonly #windows = new Map<string, { endsAt: number; used: Set<unknown> }>();

  constructor(
    private readonly most: number,
    private readonly windowMs: number,
    private readonly what: string,
  ) {}

  #window(address: string): { endsAt: number; used: Set<unknown> } | undefined {
    // They are in order of age, so the spent ones are at the front.
    for (const [key, { endsAt }] of this.#windows) {
      if (endsAt > performance.now() && this.#windows.size <= MOST_ADDRESSES) break;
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

  /** The same `thing` counts once, so that pages left open on a deleted game do not use the allowance up. */
  use(address: string, thing: unknown = {}): void {
    const window = this.#window(address) ?? { endsAt: performance.now() + this.windowMs, used: new Set() };
    if (window.used.size < this.most) window.used.add(thing);
    this.#windows.set(address, window);
  }
}
