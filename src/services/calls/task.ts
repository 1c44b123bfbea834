import { setMaxListeners } from 'node:events';
import type { Job, Session } from '../../models/pool/pool.ts';
import { NO_USAGE } from '../../models/provider.ts';
import type { Core } from '../core.ts';
import type { PlannedCall, Reservation } from './budget.ts';
import type { CacheWait, Prefix } from './cache-warmer.ts';
import type { Calls } from './calls.ts';
import { type Conversation, converse, type Question } from './conversation.ts';
import { NO_TURN } from './uploads.ts';

export interface TaskOptions {
  gameId: number;
  /** The turn whose cost the calls are part of. Without one they count for the game and the day alone. */
  turnId?: number;
  /** The page or the draft that the task is for. */
  subject?: { purpose: PlannedCall['purpose']; id: number };
  /** What the pool's `delayOf` says for the game has changed. */
  onDelay?(): void;
}

/** How one question is to be asked. */
export interface Asking extends Pick<Job, 'shareOfClock' | 'stragglers' | 'onText'> {
  /** It names the model, and is freed when the conversation ends. */
  reservation: Reservation;
  moveId?: number;
  /** Cancels this one conversation. */
  signal?: AbortSignal;
  /** Whether to mark the prefix for the cache. A fallback's request is never marked, since its cache was not warmed. */
  cache?: boolean;
}

/** The model that is asked in the end, which may be the fallback. */
export type Answerer = Pick<Session, 'model' | 'thinksAloud'>;

/** Calls that are cancelled together: a turn's, or the one for a page or a draft. `Calls.begin` makes one. */
export class Task {
  readonly gameId: number;
  readonly subject: TaskOptions['subject'];
  readonly #controller = new AbortController();
  readonly #reservations: Reservation[] = [];
  readonly #work = new Set<Promise<unknown>>();
  readonly #onOver: (() => void)[] = [];
  #isOver = false;

  constructor(
    readonly core: Core,
    private readonly calls: Calls,
    private readonly options: TaskOptions,
  ) {
    this.gameId = options.gameId;
    this.subject = options.subject;
    setMaxListeners(0, this.signal);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Whether it has been finished or cancelled. */
  get isOver(): boolean {
    return this.#isOver;
  }

  /** Sets a call's likely cost aside, from now until it has been asked or the task is over. */
  reserve(call: PlannedCall): Reservation {
    const reservation = this.calls.budget.reserve(call);
    if (this.#isOver) reservation.free();
    else this.#reservations.push(reservation);
    return reservation;
  }

  /**
   * Holds one conversation, with the pool's queue, clocks, retries and fallback. `questionFor` is called when its turn in
   * the queue has come, and again for a fallback. It rejects with a `ModelFault`, or when the task is cancelled.
   */
  async ask<Reading>(
    { reservation, moveId, signal: own, cache = false, ...pacing }: Asking,
    questionFor: (answerer: Answerer) => Question<Reading>,
  ): Promise<Conversation<Reading>> {
    const { budget, uploads } = this.calls;
    const signal = own ? AbortSignal.any([this.signal, own]) : this.signal;
    try {
      signal.throwIfAborted();
      return await this.core.models.converse({ ...this.#job(reservation, moveId), ...pacing, signal }, (session) => {
        const isFallback = session.model !== reservation.model;
        if (isFallback) budget.passToFallback(reservation, session.model);
        const question = questionFor(session);
        const opening = { ...question.request, cache: cache && !isFallback };
        return uploads.send(this.gameId, session.model, opening, (request) =>
          converse(session.ask, { ...question, request }),
        );
      });
    } finally {
      reservation.free();
    }
  }

  /** Writes a prefix to the provider's cache, where that pays. The calls that share it wait on what this returns. */
  warm(prefix: Prefix): CacheWait {
    const { uploads, warmer } = this.calls;
    const { model } = prefix;
    const { wait, finished } = warmer.warm(prefix, (request, cacheWrite, startClock) =>
      uploads.send(this.gameId, model, request, (warmUp) => {
        const reservation = this.reserve({ purpose: 'warm-up', model, likely: { ...NO_USAGE, cacheWrite } });
        // The clock leaves out the upload and any wait for a rate limit, which the pieces would have anyway.
        const clock = startClock();
        return this.core.models.warm(this.#job(reservation), clock, warmUp).finally(() => {
          clock.stop();
          reservation.free();
        });
      }),
    );
    this.track(finished);
    return wait;
  }

  #job(reservation: Reservation, moveId?: number): Job {
    const { gameId, turnId, onDelay } = this.options;
    // The move of a run outside any turn may share its id with a stored one.
    const account = { gameId, turnId: turnId ?? NO_TURN, moveId: (turnId && moveId) ?? null };
    return {
      gameId,
      model: reservation.model,
      signal: this.signal,
      onSend: (model) => this.calls.budget.record(reservation, model, account),
      onDelay: () => this.signal.aborted || onDelay?.(),
    };
  }

  /** Work that `settled` waits for. If it fails, that is logged, unless the task was cancelled. */
  track(promise: Promise<unknown>): void {
    const work = promise
      .catch((err: unknown) => this.signal.aborted || this.core.log.error({ err }, 'An answer could not be stored'))
      .finally(() => this.#work.delete(work));
    this.#work.add(work);
  }

  /** Resolves once no tracked work is left. */
  async settled(): Promise<void> {
    while (this.#work.size > 0) await Promise.all(this.#work);
  }

  onOver(listener: () => void): void {
    if (this.#isOver) listener();
    else this.#onOver.push(listener);
  }

  /** Says that every answer is in. A late warm-up may still run on. */
  finish(): void {
    this.#isOver = true;
    for (const { free } of this.#reservations.splice(0)) free();
    for (const listener of this.#onOver.splice(0)) listener();
  }

  cancel(): void {
    this.#controller.abort();
    this.finish();
  }
}
