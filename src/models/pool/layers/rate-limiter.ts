import { isLasting, limitedFault, ModelFault } from '../../faults.ts';
import { Allowances } from '../allowances.ts';
import type { Delays } from '../delays.ts';
import { FairLine } from '../fair-line.ts';
import type { Layer, PoolJob } from '../layer.ts';
import { Pace } from '../pace.ts';

/** A call that a rate limit would hold for longer than this goes to the fallback, if there is one. */
const FALL_BACK_AFTER_MS = 15_000;
/** A refusal that names no wait counts as a rate limit only if a call got through within this time. */
const LATELY_MS = 60_000;
/** After this many refusals, a call no longer probes the limit. It fails if it is still refused after `patienceMs`. */
const MANY_REFUSALS = 3;

const CLOSED = new Error('A limit was met before this call was sent');

/**
 * One model's rate limit, shared by all games. Calls go at once until the provider refuses one, or its headers say that
 * it would. Then they wait in line with their clocks stopped, and their games are told why.
 */
export class RateLimiter {
  readonly allowances = new Allowances();
  readonly #pace = new Pace();
  readonly #line = new FairLine<PoolJob & { deadline: number }>();
  #timer: NodeJS.Timeout | undefined;
  #arrivals = 0;
  #acceptedAt = Number.NEGATIVE_INFINITY;
  #refusedAt = Number.NEGATIVE_INFINITY;

  /** `patienceMs` is how long a call may go on being refused. */
  constructor(
    private readonly patienceMs: number,
    private readonly delays: Delays,
  ) {}

  #waitMs(calls: number): number {
    return Math.max(this.#pace.waitMs(calls), this.allowances.waitMs(calls));
  }

  /** Sends a call when its turn comes, and again after each refusal that can be waited out. */
  readonly layer: Layer = async (job, next) => {
    const deadline = job.fallback ? performance.now() + FALL_BACK_AFTER_MS : Number.POSITIVE_INFINITY;
    // A call that was refused keeps its place among its game's calls.
    const rank = this.#arrivals++;
    const refusals: number[] = [];
    for (;;) {
      const call = { wasSent: false };
      await this.#enter(job, deadline, rank, () => {
        this.#pace.take(call, refusals.length < MANY_REFUSALS);
        this.allowances.take(call);
      });
      try {
        return await next(this.#permit(job, call));
      } catch (error) {
        this.#pace.withdraw(call);
        if (error === CLOSED) continue;
        if (!call.wasSent) this.allowances.giveBack(call);
        else if (error instanceof ModelFault && this.#waitsOut(error, refusals)) {
          this.#pace.refuse(error.retryAfterMs);
          continue;
        }
        this.#letThrough();
        throw error;
      }
    }
  };

  /** Whether to wait and try again. A fault that every waiting call would meet as well is given to them all at once. */
  #waitsOut(fault: ModelFault, refusals: number[]): boolean {
    if (isLasting(fault)) return this.#turnAllAway(fault);
    if (fault.kind !== 'limited') return false;
    const now = performance.now();
    this.#refusedAt = now;
    if (fault.retryAfterMs === 0 && now - this.#acceptedAt > LATELY_MS) return false;
    const [first = now] = refusals;
    if (refusals.push(now) <= MANY_REFUSALS || now - first < this.patienceMs) return true;
    return this.#acceptedAt < first && this.#turnAllAway(fault);
  }

  #turnAllAway(fault: ModelFault): false {
    this.#line.turnAway(() => fault);
    return false;
  }

  /** Permits one call to be sent. The layers below report its outcome through these hooks. */
  #permit(job: PoolJob, call: { wasSent: boolean }): PoolJob {
    return {
      ...job,
      isLimited: () => this.isLimited(1),
      onSend: (model) => {
        // A limit may have been met while the call waited to upload. Its photo would then go only to be refused.
        if (this.#pace.isClosed) throw CLOSED;
        const settle = job.onSend(model);
        call.wasSent = true;
        return settle;
      },
      onResponse: ({ ok, headers }) => {
        if (!ok) return;
        this.#acceptedAt = performance.now();
        this.#pace.accept(call);
        this.allowances.read(call, headers);
        this.#letThrough();
      },
      onUsage: (usage) => {
        this.allowances.noteUsage(usage);
        this.#letThrough();
      },
    };
  }

  /** Whether this many calls would have to wait, or one was lately refused. */
  isLimited(calls: number): boolean {
    return !this.#line.isEmpty || this.#waitMs(calls) > 0 || performance.now() - this.#refusedAt < LATELY_MS;
  }

  #mustWait(): boolean {
    return !this.#line.isEmpty || this.#waitMs(1) > 0;
  }

  async #enter(job: PoolJob, deadline: number, rank: number, take: () => void): Promise<void> {
    job.signal.throwIfAborted();
    if (!this.#mustWait()) return take();
    const turn = this.#line.join({ ...job, deadline }, take, rank);
    this.#letThrough();
    const leftMs = (): number => this.#waitMs(this.#line.lengthFor(job.gameId));
    const wait = job.offClock(this.delays.during(job, limitedFault(job.setup, 0).problem, leftMs, turn));
    return wait.finally(() => this.#line.isEmpty && clearTimeout(this.#timer));
  }

  #letThrough(): void {
    clearTimeout(this.#timer);
    while (!this.#line.isEmpty && this.#waitMs(1) === 0) this.#line.serveNext();
    const waitMs = this.#waitMs(1);
    const nextAt = performance.now() + waitMs;
    this.#line.turnAway(({ deadline, setup }) => deadline < nextAt && limitedFault(setup, FALL_BACK_AFTER_MS));
    if (!this.#line.isEmpty) this.#timer = setTimeout(() => this.#letThrough(), Math.ceil(waitMs));
  }
}
