import { setTimeout as sleep } from 'node:timers/promises';
import { patchesOf, scaleFor } from '../../game/prompt/scale.ts';
import type { Job, ModelPool } from '../../models/pool/pool.ts';
import type { ModelRequest, Traits } from '../../models/provider.ts';
import type { TurnInputs } from './turn-inputs.ts';

/** Pieces may wait two seconds for the warm-up. This is a little less, because timers can fire late. */
const LONGEST_HOLD_MS = 1900;
/** A cache entry lasts five minutes. */
const STILL_WARM_MS = 270_000;

export interface Warming {
  /** Resolves when the pieces may go, with whether they should mark the prefix for the cache. */
  cache: Promise<boolean>;
  /** The warm-up call may outlast the hold. */
  finished: Promise<unknown>;
}

/** Calls whose prompts begin alike: with the same model, rules and photos. */
export interface Prefix {
  key: string;
  /** Whether enough calls share it for a warm-up to pay. */
  isShared: boolean;
  /** Any one of the calls, marked for the cache. */
  request(traits: Traits): ModelRequest;
}

/**
 * A cache entry can be read only once the response that wrote it has begun, so calls sent together would each pay to
 * write it. One call with no output writes it first. Where that cannot pay, nothing is marked, as a write costs extra.
 */
export class CacheWarmer {
  readonly #warmUntil = new Map<string, number>();

  constructor(private readonly models: ModelPool) {}

  warm(inputs: TurnInputs, prefix: Prefix, job: Job): Warming {
    let onSent = (): void => {};
    const sent = new Promise<void>((resolve) => {
      onSent = resolve;
    });
    const finished = this.#write(inputs, prefix, job, onSent).catch(() => false);
    // The hold begins after the upload, which the pieces need anyway. A slow warm-up was still sent before their calls,
    // so they are likely to find its cache entry.
    const late = sent.then(() => sleep(LONGEST_HOLD_MS, true, { ref: false }));
    return { cache: Promise.race([finished, late]), finished };
  }

  async #write(inputs: TurnInputs, prefix: Prefix, job: Job, onSent: () => void): Promise<boolean> {
    const { models } = this;
    const { key, isShared } = prefix;
    for (const [each, until] of this.#warmUntil) if (until < Date.now()) this.#warmUntil.delete(each);
    if (this.#warmUntil.has(key)) return true;
    if (!isShared || !models.options.warmCache || models.isBypassed(job.model) || models.lacks(job.model)) return false;

    const traits = await models.traits(job.model);
    const { minCachedTokens } = traits;
    if (minCachedTokens === null) return false;
    const request = prefix.request(traits);
    const { system, shared } = request.prompt;
    // Text runs to about four bytes a token, and a photo to one token a patch.
    if (
      Buffer.byteLength(system + shared) / 4 +
        request.photos.length * patchesOf(scaleFor(job.model, inputs.turn.photoSize)) <
      minCachedTokens
    )
      return false;
    const began = Date.now();
    await inputs.send(job.model, { ...request, prompt: { ...request.prompt, own: 'Stand by.' } }, (warmUp) => {
      onSent();
      return models.warm(job, warmUp);
    });
    this.#warmUntil.set(key, began + STILL_WARM_MS);
    return true;
  }
}
