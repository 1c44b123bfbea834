// How fast a model may be asked, as learned from its refusals.

/** The provider's wait is stretched a little, because a call that comes a moment early must wait all over again. */
const MARGIN = 1.05;
/** The first wait after a refusal that names none. It doubles while nothing gets through. */
const GUESSED_MS = 1000;
const LONGEST_GUESS_MS = 30_000;
/** After a refused probe, the next comes this much later. The pause doubles each time. */
const PROBE_PAUSE_MS = 2000;
const LONGEST_PROBE_PAUSE_MS = 20_000;
/** Limits are counted by the minute, so a limit is forgotten after a minute with no calls. */
const FORGET_MS = 60_000;

/** The calls that were let through together. */
interface Batch {
  /** The calls that were not refused, and whether each has had its response. */
  calls: Map<object, boolean>;
  size: number;
  beganAt: number;
  endsAt: number;
  /** The batch is twice the known size, to see whether the limit has lifted. */
  isProbe: boolean;
  wasRefused: boolean;
}

function newBatch(size = Number.POSITIVE_INFINITY, lastsMs = FORGET_MS, isProbe = false): Batch {
  const now = performance.now();
  return { calls: new Map(), size, beganAt: now, endsAt: now + lastsMs, isProbe, wasRefused: false };
}

/**
 * Lets calls through in batches. After a refusal, a batch holds as many calls as last got through, and the time between
 * batches is the wait that the provider named. Now and then a batch is doubled, to probe the limit. A probe that gets
 * through is followed at once by a larger one, so the pace recovers quickly when the limit lifts.
 */
export class Pace {
  #batch = newBatch();
  /** Undefined while no limit is known. */
  #periodMs: number | undefined;
  /** The start of the latest batch in which a call got through. */
  #lastGoodAt = 0;
  #guessedMs = GUESSED_MS;
  #probeAt = 0;
  #probePauseMs = 0;

  get #isLimited(): boolean {
    return this.#periodMs !== undefined && performance.now() < this.#batch.endsAt + FORGET_MS;
  }

  /** Whether the provider's last named wait has yet to pass. */
  get isClosed(): boolean {
    return this.#batch.wasRefused && performance.now() < this.#batch.endsAt;
  }

  get #knownSize(): number {
    const { calls, size, isProbe, wasRefused } = this.#batch;
    if (wasRefused) return Math.max(1, calls.size);
    return isProbe ? Math.max(size / 2, calls.size) : size;
  }

  /** How long until this many calls have been let through. */
  waitMs(count: number): number {
    const { calls, size, endsAt, wasRefused } = this.#batch;
    const untilNext = endsAt - performance.now();
    const room = untilNext > 0 && !wasRefused ? size - calls.size : 0;
    if (!this.#isLimited || count <= room) return 0;
    return Math.max(0, untilNext) + (Math.ceil((count - room) / this.#knownSize) - 1) * (this.#periodMs ?? 0);
  }

  /** Counts a call that is being sent. If it starts a new batch, `mayProbe` says whether that may be a probe. */
  take(call: object, mayProbe: boolean): void {
    if (performance.now() >= this.#batch.endsAt) this.#batch = this.#nextBatch(mayProbe);
    this.#batch.calls.set(call, false);
  }

  #nextBatch(mayProbe: boolean): Batch {
    if (!this.#isLimited) {
      [this.#periodMs, this.#probeAt, this.#probePauseMs, this.#guessedMs] = [undefined, 0, 0, GUESSED_MS];
      return newBatch();
    }
    const { calls, beganAt } = this.#batch;
    if (calls.size > 0) this.#lastGoodAt = beganAt;
    this.#guessedMs = calls.size > 0 ? GUESSED_MS : Math.min(this.#guessedMs * 2, LONGEST_GUESS_MS);
    const isProbe = mayProbe && performance.now() >= this.#probeAt;
    return newBatch(this.#knownSize * (isProbe ? 2 : 1), this.#periodMs, isProbe);
  }

  /** The provider has accepted the call. */
  accept(call: object): void {
    const batch = this.#batch;
    if (!batch.calls.has(call)) return;
    batch.calls.set(call, true);
    const isWhole = !batch.wasRefused && batch.calls.size === batch.size && [...batch.calls.values()].every(Boolean);
    if (batch.isProbe && isWhole) batch.endsAt = performance.now();
  }

  /** The call did not get through. */
  withdraw(call: object): void {
    this.#batch.calls.delete(call);
  }

  /** The provider has refused a call, which is withdrawn already. `namedMs` is 0 if the provider named no wait. */
  refuse(namedMs: number): void {
    const [batch, now] = [this.#batch, performance.now()];
    if (batch.isProbe && !batch.wasRefused) {
      this.#probePauseMs = Math.min(this.#probePauseMs * 2 || PROBE_PAUSE_MS, LONGEST_PROBE_PAUSE_MS);
      this.#probeAt = now + this.#probePauseMs;
    }
    const waitMs = (namedMs || this.#guessedMs) * MARGIN;
    batch.endsAt = Math.max(batch.wasRefused ? batch.endsAt : 0, now + waitMs);
    batch.wasRefused = true;
    // If every call was refused, the batch came too soon. The true period then runs from the last good batch.
    const cameTooSoon = batch.calls.size === 0 && !batch.isProbe && this.#lastGoodAt > now - (this.#periodMs ?? 0) * 2;
    this.#periodMs = cameTooSoon ? batch.endsAt - this.#lastGoodAt : waitMs;
  }
}
