import { patchesOf, scaleFor } from '../../game/prompt/scale.ts';
import type { Size } from '../../game/types.ts';
import { Countdown } from '../../models/pool/countdown.ts';
import type { ModelPool } from '../../models/pool/pool.ts';
import type { ModelRequest, Traits } from '../../models/provider.ts';

/** Pieces may wait two seconds for the warm-up. This is a little less, because timers can fire late. */
const LONGEST_WAIT_MS = 1900;
/** Two calls that read the cache save more than its writing cost, so two wait on for a late warm-up, for this long. */
const PATIENT_CALLS = 2;
const PATIENCE_MS = 8000;
/** A cache entry lasts five minutes. */
const STILL_WARM_MS = 270_000;

/** Each call asks once. It resolves when the call may go, with whether it should mark the prefix for the cache. */
export type CacheWait = () => Promise<boolean>;

export interface Warming {
  wait: CacheWait;
  /** The warm-up call may outlast the wait. */
  finished: Promise<unknown>;
}

/** Calls whose prompts begin alike: with the same model, rules and photos. */
export interface Prefix {
  key: string;
  model: string;
  photoSize: Size;
  /** Whether enough calls share it for a warm-up to pay. */
  isShared: boolean;
  /** Any one of the calls. */
  request(traits: Traits): ModelRequest;
}

/** Makes the warm-up call, which writes about this many tokens to the cache. `startClock` is called as it is handed to the pool. */
export type SendWarmUp = (request: ModelRequest, tokens: number, startClock: () => Countdown) => Promise<void>;

/**
 * A cache entry can be read only once the response that wrote it has begun, so calls sent together would each pay to
 * write it. One call with no output writes it first. Where that cannot pay, nothing is marked, as a write costs extra.
 */
export class CacheWarmer {
  readonly #warmUntil = new Map<string, number>();

  constructor(private readonly models: ModelPool) {}

  warm(prefix: Prefix, send: SendWarmUp): Warming {
    let onLate = (): void => {};
    const late = new Promise<undefined>((resolve) => {
      onLate = () => resolve(undefined);
    });
    const tooLate = late.then(() => new Promise<false>((resolve) => setTimeout(resolve, PATIENCE_MS, false).unref()));
    const finished = this.#write(prefix, send, onLate).catch(() => false);
    let patient = 0;
    // A call that goes before the entry is written must go unmarked, or it would pay to write it too.
    const wait: CacheWait = async () =>
      (await Promise.race([finished, late])) ?? (patient++ < PATIENT_CALLS && Promise.race([finished, tooLate]));
    return { wait, finished };
  }

  async #write(prefix: Prefix, send: SendWarmUp, onLate: () => void): Promise<boolean> {
    const { models } = this;
    const { key, model, isShared } = prefix;
    for (const [each, until] of this.#warmUntil) if (until < Date.now()) this.#warmUntil.delete(each);
    if (this.#warmUntil.has(key)) return true;
    if (!isShared || !models.options.warmCache || models.isBypassed(model) || models.lacks(model)) return false;

    const traits = await models.traits(model);
    const { minCachedTokens } = traits;
    if (minCachedTokens === null) return false;
    const request = prefix.request(traits);
    const { system, shared } = request.prompt;
    // Text runs to about four bytes a token, and a photo to one token a patch.
    const photoTokens = request.photos.length * patchesOf(scaleFor(model, prefix.photoSize));
    const tokens = Math.ceil(Buffer.byteLength(system + shared) / 4) + photoTokens;
    if (tokens < minCachedTokens) return false;
    const began = Date.now();
    const warmUp = { ...request, cache: true, prompt: { ...request.prompt, own: 'Stand by.' } };
    await send(warmUp, tokens, () => new Countdown(LONGEST_WAIT_MS, onLate));
    this.#warmUntil.set(key, began + STILL_WARM_MS);
    return true;
  }
}
