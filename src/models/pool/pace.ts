// How fast a model may be asked, as learned from its refusals.

/** A named wait is stretched a little, since a call that comes a moment early is refused for a whole wait more. */
const MARGIN = 1.05;
/** The first wait after a refusal that names none. It doubles while nothing gets through. */
const GUESSED_MS = 1000;
const LONGEST_GUESS_MS = 30_000;
/** After a refused trial, the next comes this much later. The pause doubles each time. */
const TRIAL_PAUSE_MS = 2000;
const LONGEST_TRIAL_PAUSE_MS = 20_000;
/** Limits are counted by the minute, so after a quiet minute they are whole again. */
const FORGET_MS = 60_000;

/** The calls that were let through together. */
interface Batch {
  /** Those that were not refused, and whether each has had its response. */
  calls: Map<object, boolean>;
  size: number;
  beganAt: number;
  endsAt: number;
  /** Twice the known size is being tried. */
  isTrial: boolean;
  wasRefused: boolean;
}

function unlimitedBatch(): Batch {
  const now = performance.now();
  const size = Number.POSITIVE_INFINITY;
  return { calls: new Map(), size, beganAt: now, endsAt: now + FORGET_MS, isTrial: false, wasRefused: false };
}

/**
 * Lets calls through in batches. After a refusal, a batch is as many calls as last got through, and batches are as far
 * apart as the wait that was named. Now and then a batch is doubled on trial, which costs a refusal but no time. While
 * trials get through they follow each other at once, so a limit that has lifted is soon left behind.
 */
export class Pace {
  #batch = unlimitedBatch();
  /** Undefined while no limit is known. */
  #periodMs: number | undefined;
  /** When the last batch began of which any call got through. */
  #lastGoodAt = 0;
  #guessedMs = GUESSED_MS;
  #trialAt = 0;
  #trialPauseMs = 0;

  get isLimited(): boolean {
    return this.#periodMs !== undefined && performance.now() < this.#batch.endsAt + FORGET_MS;
  }

  /** Whether the provider's last named wait has yet to pass. */
  get isClosed(): boolean {
    return this.#batch.wasRefused && performance.now() < this.#batch.endsAt;
  }

  get #knownSize(): number {
    const { calls, size, isTrial, wasRefused } = this.#batch;
    if (wasRefused) return Math.max(1, calls.size);
    return isTrial ? Math.max(size / 2, calls.size) : size;
  }

  /** How long until this many calls have been let through. */
  waitMs(count: number): number {
    const { calls, size, endsAt, wasRefused } = this.#batch;
    const untilNext = endsAt - performance.now();
    const room = untilNext > 0 && !wasRefused ? size - calls.size : 0;
    if (!this.isLimited || count <= room) return 0;
    return Math.max(0, untilNext) + (Math.ceil((count - room) / this.#knownSize) - 1) * (this.#periodMs ?? 0);
  }

  /** Unless `mayTry`, a batch that this call begins is no trial. */
  take(call: object, mayTry: boolean): void {
    if (performance.now() >= this.#batch.endsAt) this.#batch = this.#nextBatch(mayTry);
    this.#batch.calls.set(call, false);
  }

  #nextBatch(mayTry: boolean): Batch {
    const now = performance.now();
    if (!this.isLimited) {
      [this.#periodMs, this.#trialAt, this.#trialPauseMs, this.#guessedMs] = [undefined, 0, 0, GUESSED_MS];
      return unlimitedBatch();
    }
    const { calls, beganAt } = this.#batch;
    if (calls.size > 0) this.#lastGoodAt = beganAt;
    this.#guessedMs = calls.size > 0 ? GUESSED_MS : Math.min(this.#guessedMs * 2, LONGEST_GUESS_MS);
    const isTrial = mayTry && now >= this.#trialAt;
    const size = this.#knownSize * (isTrial ? 2 : 1);
    return { calls: new Map(), size, beganAt: now, endsAt: now + (this.#periodMs ?? 0), isTrial, wasRefused: false };
  }

  /** The call has had a response that is no refusal. */
  accept(call: object): void {
    const batch = this.#batch;
    if (!batch.calls.has(call)) return;
    batch.calls.set(call, true);
    const isWhole = !batch.wasRefused && batch.calls.size === batch.size && [...batch.calls.values()].every(Boolean);
    if (batch.isTrial && isWhole) batch.endsAt = performance.now();
  }

  /** The call did not get through. */
  withdraw(call: object): void {
    this.#batch.calls.delete(call);
  }

  /** A call was withdrawn because of the limit. `namedMs` is 0 if the provider named no wait. */
  refuse(namedMs: number): void {
    const [batch, now] = [this.#batch, performance.now()];
    if (batch.isTrial && !batch.wasRefused) {
      this.#trialPauseMs = Math.min(this.#trialPauseMs * 2 || TRIAL_PAUSE_MS, LONGEST_TRIAL_PAUSE_MS);
      this.#trialAt = now + this.#trialPauseMs;
    }
    const waitMs = (namedMs || this.#guessedMs) * MARGIN;
    batch.endsAt = Math.max(batch.wasRefused ? batch.endsAt : 0, now + waitMs);
    batch.wasRefused = true;
    // A batch that was refused whole came too soon after the last, so the true period runs from that one.
    const cameTooSoon = batch.calls.size === 0 && !batch.isTrial && this.#lastGoodAt > now - (this.#periodMs ?? 0) * 2;
    this.#periodMs = cameTooSoon ? batch.endsAt - this.#lastGoodAt : waitMs;
  }
}
