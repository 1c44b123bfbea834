import type { Usage } from '../../game/types.ts';
import { missingKey, splitModel } from '../catalogue.ts';
import { ModelFault, noKeyFault } from '../faults.ts';
import { oneEach } from '../one-each.ts';
import { describeGuess, estimateCost } from '../prices.ts';
import type { Checked, Effort, FileStore, ModelRequest, Reply, SentRequest, Traits } from '../provider.ts';
import type { Limit } from './allowances.ts';
import type { Backend } from './backends.ts';
import { type Clocks, underClocks } from './clocks.ts';
import type { Countdown } from './countdown.ts';
import { Delays } from './delays.ts';
import { type Job, type Layer, type PoolJob, type ServedModel, stack } from './layer.ts';
import { Fallback } from './layers/fallback.ts';
import { hedge } from './layers/hedge.ts';
import { meter } from './layers/meter.ts';
import { queue } from './layers/queue.ts';
import { RateLimiter } from './layers/rate-limiter.ts';
import { retry } from './layers/retry.ts';
import { timeLimit } from './layers/time-limit.ts';
import { uploadQueue } from './layers/upload-queue.ts';

export type { Job };

export interface PoolOptions extends Clocks {
  /** The host's list; the first is the default. */
  models: [string, ...string[]];
  fallback: string | undefined;
  effort: Effort;
  retries: number;
  warmCache: boolean;
  uploadOnce: boolean;
}

/** One model, for as long as a piece talks to it. */
export interface Session extends Traits {
  model: string;
  ask(request: ModelRequest): Promise<Reply>;
}

/** The one way to a model. A conversation goes through one stack of layers, and each request through another. */
export class ModelPool {
  readonly #delays = new Delays();
  readonly #fallback = new Fallback();
  readonly #limiterOf = oneEach(() => new RateLimiter(this.options.pieceMs, this.#delays));
  readonly #layers: Record<'conversation' | 'request' | 'warmUp', Layer>;

  constructor(
    readonly options: PoolOptions,
    private readonly backends: Record<string, Backend>,
  ) {
    const limiter: Layer = (job, next) => this.#limiterOf(job.model).layer(job, next);
    const uploads = uploadQueue();
    this.#layers = {
      conversation: stack(this.#fallback.layer, queue(), timeLimit(options.pieceMs)),
      request: stack(retry(options.retries, this.#delays), limiter, hedge, uploads, meter('answered')),
      warmUp: stack(limiter, uploads, meter('warm-up')),
    };
  }

  /** The host's list of models, and the fallback. */
  get all(): string[] {
    const { models, fallback = models[0] } = this.options;
    return [...new Set([...models, fallback])];
  }

  /** The first wish that is still on the host's list, or else the default. */
  choose(...wishes: (string | null)[]): string {
    const { models } = this.options;
    return wishes.find((wish) => wish !== null && models.includes(wish)) ?? models[0];
  }

  #served(id: string): ServedModel {
    const { provider, model: name } = splitModel(id);
    // Each agent has a backend of its own, under its whole id.
    const key = [id, provider].find((each) => Object.hasOwn(this.backends, each));
    const backend = key === undefined ? undefined : this.backends[key];
    if (!backend)
      throw new ModelFault('unknown-model', `${id} is no longer on offer.`, { fix: 'Undo the turn and play it again' });
    return { ...backend, model: id, name };
  }

  /** The rate limits that the model's responses have named. */
  limitsOf(id: string): Limit[] {
    return this.#limiterOf(id).allowances.limits;
  }

  /** Whether this many more calls would hold up no other: a hosted service takes them at once, and no limit is near. */
  hasRoomFor(id: string, calls: number): boolean {
    const { keyFrom, concurrency } = this.#served(id).setup;
    return (
      keyFrom !== undefined && calls <= concurrency && !this.isBypassed(id) && !this.#limiterOf(id).isLimited(calls)
    );
  }

  /** Why a game's calls are waiting for a provider, and about how long. Empty if they are not. */
  delayOf(gameId: number): string {
    return this.#delays.of(gameId);
  }

  /** What the host has yet to set before this model can be asked. */
  lacks(id: string): string | undefined {
    return missingKey(this.#served(id).setup);
  }

  traits(id: string): Promise<Traits> {
    const { provider, name } = this.#served(id);
    return provider.traits?.(name) ?? Promise.resolve({ thinksAloud: false, minCachedTokens: null });
  }

  /** For the host: how a model that the price table lacks is priced. Empty for any other. */
  priceAdvice(id: string): string {
    const { setup, name } = this.#served(id);
    return describeGuess(setup, id, name);
  }

  /** What a call that uses this much takes out of the daily budget. */
  budgetFor(id: string, usage: Usage): number {
    const { setup, name } = this.#served(id);
    return estimateCost(setup, name, usage) ?? 0;
  }

  /** A provider's file store. Undefined if it has none, or if the host no longer lists a model of that provider. */
  fileStore(provider: string): FileStore | undefined {
    return this.backends[provider]?.provider.files;
  }

  check(id: string): Promise<Checked> {
    const { provider, name } = this.#served(id);
    return provider.check(name);
  }

  /** Whether pieces are being sent past this model to the fallback. */
  isBypassed(id: string): boolean {
    return this.#fallback.isBypassed(id);
  }

  /** The model that stands in for this one, if there is one and it is set up. */
  fallbackFor(id: string): string | undefined {
    const { fallback } = this.options;
    return fallback && fallback !== id && !this.lacks(fallback) ? fallback : undefined;
  }

  /** Runs a piece's whole conversation. If the model stays down, `talk` starts over with the fallback. */
  async converse<T>(job: Job, talk: (session: Session) => Promise<T>): Promise<T> {
    const first = this.#route(job);
    if (this.lacks(job.model)) throw noKeyFault(first.setup);
    return this.#layers.conversation(first, async (admitted) => {
      const { provider, model, name } = admitted;
      const ask = (request: ModelRequest): Promise<Reply> =>
        this.#layers.request({ ...admitted, request }, (sent) =>
          underClocks(this.options, sent, (connection) => provider.stream(name, this.#withEffort(request), connection)),
        );
      return talk({ ...(await this.traits(model)), model, ask });
    });
  }

  /** Warms the provider's cache. A whole turn waits for this, so it skips the queue and is not retried. */
  warm(job: Job, clock: Countdown, request: ModelRequest): Promise<void> {
    const warmUp: PoolJob = { ...this.#route(job), request, offClock: (wait) => clock.pausedFor(wait) };
    const { provider, name } = warmUp;
    return this.#layers.warmUp(warmUp, (sent) =>
      underClocks(this.options, sent, async (connection) =>
        provider.warm?.(name, this.#withEffort(request), connection),
      ),
    );
  }

  #withEffort(request: ModelRequest): SentRequest {
    return { ...request, effort: request.effort ?? this.options.effort };
  }

  #route(job: Job): PoolJob {
    const id = this.fallbackFor(job.model);
    const fallback = id ? this.#served(id) : undefined;
    return { ...job, ...this.#served(job.model), fallback, offClock: (wait) => wait };
  }
}
