import { setTimeout as sleep } from 'node:timers/promises';
import { patchesOf, scaleFor } from '../../game/prompt/scale.ts';
import { Countdown } from '../../models/pool/countdown.ts';
import type { Job, ModelPool } from '../../models/pool/pool.ts';
import type { ModelRequest, Traits } from '../../models/provider.ts';
import type { TurnInputs } from '../runner/turn-inputs.ts';

/** Pieces may wait two seconds for the warm-up. This is a little less, because timers can fire late. */
const LONGEST_HOLD_MS = 1900;
/** Two calls that read the cache save more than its writing cost, so two wait on for a late warm-up, for this long. */
const HELD_BACK = 2;
const HELD_BACK_MS = 8000;
/** A cache entry lasts five minutes. */
const STILL_WARM_MS = 270_000;

/** Each call asks once. It resolves when the call may go, with whether it should mark the prefix for the cache. */
export type Hold = () => Promise<boolean>;

export interface Warming {
  hold: Hold;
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
    let onLate = (): void => {};
    const late = new Promise<undefined>((resolve) => {
      onLate = () => resolve(undefined);
    });
    const tooLate = late.then(() => sleep(HELD_BACK_MS, false, { ref: false }));
    const finished = this.#write(inputs, prefix, job, onLate).catch(() => false);
    let heldBack = 0;
    // A call that goes before the entry is written must go unmarked, or it would pay to write it too.
    const hold: Hold = async () =>
      (await Promise.race([finished, late])) ?? (heldBack++ < HELD_BACK && Promise.race([finished, tooLate]));
    return { hold, finished };
  }

  async #write(inputs: TurnInputs, prefix: Prefix, job: Job, onLate: () => void): Promise<boolean> {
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
      // The hold leaves out the upload and any wait for a rate limit, which the pieces would have anyway.
      const clock = new Countdown(LONGEST_HOLD_MS, onLate);
      return models.warm(job, clock, warmUp).finally(() => clock.stop());
    });
    this.#warmUntil.set(key, began + STILL_WARM_MS);
    return true;
  }
}
