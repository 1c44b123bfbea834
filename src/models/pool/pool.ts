import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import type { Call, Usage } from '../../game/types.ts';
import { missingKey, splitModel } from '../catalogue.ts';
import { AsleepFault, downFault, isPassing, LONGEST_WAIT_MS, limitedFault, ModelFault } from '../faults.ts';
import { costOf, describeGuess, estimateCost } from '../prices.ts';
import type { FileStore, ModelRequest, Provider, Reply, Traits } from '../provider.ts';
import type { Limit } from './allowances.ts';
import type { Backend } from './backend.ts';
import type { Clocks } from './clocks.ts';
import { Countdown } from './countdown.ts';
import { Delays } from './delays.ts';
import { Gate, type Pass } from './gate.ts';
import type { HedgedCall, Stragglers } from './stragglers.ts';

export interface PoolOptions extends Clocks {
  /** The host's list; the first is the default. */
  models: [string, ...string[]];
  fallback: string | undefined;
  retries: number;
  warmCache: boolean;
  uploadOnce: boolean;
}

export interface Job {
  gameId: number;
  model: string;
  signal: AbortSignal;
  /** For work that others wait for: the share of a piece's time that it may spend writing nothing. */
  shareOfClock?: number;
  stragglers?: Stragglers;
  /** Called just before each request leaves. What it returns is called once, when that request has ended in any way. */
  onSend(model: string): (call: Call) => void;
  /** What the current call has written so far. */
  onText?(text: string): void;
  /** What `delayOf` says for the game has changed. */
  onDelay?(): void;
}

/** One model, for as long as a piece talks to it. */
export interface Session extends Traits {
  model: string;
  ask(request: ModelRequest): Promise<Reply>;
}

const BACKOFF_MS = 500;
const DOWN_FOR_MS = 60_000;
/** A call that a rate limit would hold for longer than this goes to the fallback, if there is one. */
const FALL_BACK_AFTER_MS = 15_000;
/** The first wait for a cold start. Each is three times the last, so three retries cover most of a minute. */
const WAKING_MS = 4000;

/** The one way to a model: queues, rate limits, clocks, retries and the fallback. */
export class ModelPool {
  readonly #gates = new Map<string, Gate>();
  readonly #delays = new Delays();
  readonly #downUntil = new Map<string, number>();
  readonly #answeredAt = new Map<string, number>();

  constructor(
    readonly options: PoolOptions,
    private readonly backends: Record<string, Backend>,
  ) {}

  /** The host's list of models, and the fallback. */
  get all(): string[] {
    const { models, fallback = models[0] } = this.options;
    return [...new Set([...models, fallback])];
  }

  /**
   * The first wish that is on the host's list, or else the default. A model may have left the list since it was picked.
   */
  choose(...wishes: (string | null)[]): string {
    const { models } = this.options;
    return wishes.find((wish) => wish !== null && models.includes(wish)) ?? models[0];
  }

  #backend(id: string): Pick<Backend, 'setup' | 'provider' | 'queue'> & { backend: Backend; model: string } {
    const { provider, model } = splitModel(id);
    // Each agent has a backend of its own, under its whole id.
    const name = [id, provider].find((each) => Object.hasOwn(this.backends, each));
    const backend = name === undefined ? undefined : this.backends[name];
    if (!backend)
      throw new ModelFault('unknown-model', `${id} is no longer on offer.`, { fix: 'Undo the turn and play it again' });
    return { ...backend, backend, model };
  }

  #gate(id: string): Gate {
    const gate = this.#gates.get(id) ?? new Gate(this.options.pieceMs);
    this.#gates.set(id, gate);
    return gate;
  }

  /** The rate limits that the model's responses have named. */
  limitsOf(id: string): Limit[] {
    return this.#gate(id).limits;
  }

  /** Why a game's calls are waiting for a provider, and about how long. Empty if they are not. */
  delayOf(gameId: number): string {
    return this.#delays.of(gameId);
  }

  /** What the host has yet to set before this model can be asked. */
  lacks(id: string): string | undefined {
    return missingKey(this.#backend(id).setup);
  }

  traits(id: string): Promise<Traits> {
    const { provider, model } = this.#backend(id);
    return provider.traits(model);
  }

  /** For the host: how a model that the price table lacks is priced. Empty for any other. */
  priceAdvice(id: string): string {
    const { setup, model } = this.#backend(id);
    return describeGuess(setup, id, model);
  }

  /** What a call that uses this much takes out of the daily budget. */
  budgetFor(id: string, usage: Usage): number {
    const { setup, model } = this.#backend(id);
    return estimateCost(setup, model, usage) ?? 0;
  }

  /** A provider's file store. Undefined if it has none, or if the host no longer lists a model of that provider. */
  fileStore(provider: string): FileStore | undefined {
    return this.backends[provider]?.provider.files;
  }

  check(id: string): Promise<boolean> {
    const { provider, model } = this.#backend(id);
    return provider.check(model);
  }

  /** What an agent's card says. Undefined for a model that is not an agent. */
  describe(id: string): ReturnType<NonNullable<Provider['describe']>> | undefined {
    return this.#backend(id).provider.describe?.();
  }

  /** Whether pieces are being sent past this model to the fallback. */
  isBypassed(id: string): boolean {
    const { fallback } = this.options;
    return fallback !== undefined && fallback !== id && (this.#downUntil.get(id) ?? 0) > performance.now();
  }

  /** The model that stands in for this one, if there is one and it is set up. */
  fallbackFor(id: string): string | undefined {
    const { fallback } = this.options;
    return fallback && fallback !== id && !this.lacks(fallback) ? fallback : undefined;
  }

  /** Runs a piece's whole conversation. If the model stays down, `talk` starts over with the fallback. */
  async converse<T>(job: Job, talk: (session: Session) => Promise<T>): Promise<T> {
    const fallback = this.fallbackFor(job.model);
    const began = performance.now();
    try {
      return await this.#converseWith(job, talk);
    } catch (error) {
      if (!isPassing(error) || !fallback) throw error;
      // The model counts as down only if it has answered no other piece since this one began.
      if (!this.isBypassed(job.model) && (this.#answeredAt.get(job.model) ?? 0) < began) {
        this.#downUntil.set(job.model, performance.now() + DOWN_FOR_MS);
      }
      return this.#converseWith({ ...job, model: fallback }, talk).catch((second: unknown) => {
        // With the fallback out of order too, Retry must be free to go back to the first choice.
        if (second instanceof ModelFault && second.kind !== 'refusal' && second.kind !== 'cut-off')
          this.#downUntil.delete(job.model);
        throw second;
      });
    }
  }

  /** Warms the provider's cache. A whole turn waits for this, so it skips the queue and is not retried. */
  warm(job: Job, clock: Countdown, request: ModelRequest): Promise<void> {
    const { backend, provider, model } = this.#backend(job.model);
    const callOptions = {
      ...job,
      model,
      clock,
      outcome: 'warm-up',
      onSend: () => {
        const settle = job.onSend(job.model);
        return (call: Omit<Call, 'model'>) => settle({ ...call, model: job.model });
      },
    };
    return this.#throughGate(job, clock, (pass) =>
      backend.call(this.options, { ...callOptions, pass }, request, async (connection) =>
        provider.warm?.(model, request, connection),
      ),
    );
  }

  /** The clock stands still while the call waits for the model's rate limit. */
  #throughGate<T>(job: Job, clock: Countdown, send: (pass: Pass) => Promise<T>): Promise<T> {
    const { gameId, model, signal, onDelay } = job;
    const [gate, fault] = [this.#gate(model), limitedFault(this.#backend(model).setup, FALL_BACK_AFTER_MS)];
    const deadline = this.fallbackFor(model) ? { at: performance.now() + FALL_BACK_AFTER_MS, fault } : undefined;
    const delay = { problem: fault.problem, leftMs: () => gate.waitOf(gameId), onChange: onDelay };
    return gate.run(
      { gameId, signal, deadline, waitFor: (wait) => clock.pausedFor(this.#delays.during(gameId, delay, wait)) },
      send,
    );
  }

  #converseWith<T>(job: Job, talk: (session: Session) => Promise<T>): Promise<T> {
    const { setup, queue } = this.#backend(job.model);
    const lacking = missingKey(setup);
    if (lacking) throw new ModelFault('key', `The host has set no key for ${setup.label}. ${lacking}`, {});
    return queue.run(job.gameId, job.signal, async () => {
      const whole = new AbortController();
      const relay = (): void => whole.abort(job.signal.reason);
      job.signal.addEventListener('abort', relay, { once: true });
      const wholeMs = this.options.pieceMs * setup.timeoutFactor;
      const allowedMs = wholeMs * (job.shareOfClock ?? 1);
      const clock = new Countdown(allowedMs, () => whole.abort(downFault(setup, 'took too long over the answer')));
      const renewUntil = performance.now() + wholeMs - allowedMs;
      const onText = (text: string): void => {
        if (performance.now() < renewUntil) clock.renew(allowedMs);
        job.onText?.(text);
      };
      try {
        job.signal.throwIfAborted();
        const ask = (request: ModelRequest): Promise<Reply> =>
          this.#ask({ ...job, signal: whole.signal, onText }, clock, request);
        return await talk({ ...(await this.traits(job.model)), model: job.model, ask });
      } catch (error) {
        throw whole.signal.aborted ? whole.signal.reason : error;
      } finally {
        clock.stop();
        job.signal.removeEventListener('abort', relay);
      }
    });
  }

  #ask(job: Job, clock: Countdown, request: ModelRequest): Promise<Reply> {
    const { setup } = this.#backend(job.model);
    const attempt = async (): Promise<Reply> => {
      if (this.isBypassed(job.model)) throw downFault(setup, 'is down');
      const reply = await this.#throughGate(job, clock, (pass) => this.#call(job, clock, pass, request));
      this.#answeredAt.set(job.model, performance.now());
      return reply;
    };
    return pRetry(attempt, {
      retries: this.options.retries,
      minTimeout: BACKOFF_MS,
      maxTimeout: 8000,
      randomize: true,
      signal: job.signal,
      shouldRetry: async ({ error, attemptNumber }) => {
        if (!isPassing(error) || error.retryAfterMs > LONGEST_WAIT_MS || this.isBypassed(job.model)) return false;
        // A limit that names its wait comes out of the gate only when waiting for it is of no use.
        if (error.kind === 'limited' && error.retryAfterMs > 0) return false;
        const waking = error instanceof AsleepFault ? WAKING_MS * 3 ** (attemptNumber - 1) : 0;
        const waitMs = Math.max(error.retryAfterMs, Math.min(waking, LONGEST_WAIT_MS));
        const overAt = performance.now() + waitMs;
        const delay = { problem: error.problem, leftMs: () => overAt - performance.now(), onChange: job.onDelay };
        const wait = this.#delays.during(job.gameId, delay, sleep(waitMs, undefined, { signal: job.signal }));
        await (error.retryAfterMs > 0 ? clock.pausedFor(wait) : wait);
        return true;
      },
    });
  }

  /** One call, which may be sent twice if it straggles. */
  async #call(job: Job, clock: Countdown, pass: Pass, request: ModelRequest): Promise<Reply> {
    const { backend, setup, provider, model } = this.#backend(job.model);
    let settleOvertaken: ((call: Call) => void) | undefined;
    const onSend = (): ((call: Omit<Call, 'model'>) => void) => {
      const settle = job.onSend(job.model);
      return (call) => {
        if (call.outcome === 'overtaken') {
          settleOvertaken = settle;
          return;
        }
        settle({ ...call, model: job.model });
        // The copy that never began reported nothing, but the provider may have read its prompt as it read this one's.
        const read = { ...call, output: 0 };
        settleOvertaken?.({ ...read, model: job.model, outcome: 'overtaken', ...costOf(setup, model, read) });
      };
    };
    const send = (hedge?: HedgedCall): Promise<Reply> =>
      backend.call(
        this.options,
        { ...job, model, outcome: 'answered', clock, pass, hedge, onSend },
        request,
        (connection) => provider.stream(model, request, connection),
      );
    // On a server of the host's own, a second copy would only queue behind the first.
    if (!job.stragglers || !setup.keyFrom) return send();
    return job.stragglers.race(job.model, () => this.#gate(job.model).isOpen, send);
  }
}
