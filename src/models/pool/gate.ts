import type { Usage } from '../../game/types.ts';
import { isLasting, ModelFault } from '../faults.ts';
import { Allowances, type Limit } from './allowances.ts';
import { Pace } from './pace.ts';

/** A refusal that names no wait is taken for a limit only if some call got through this lately. */
const LATELY_MS = 60_000;
/** A call that has been refused this often is risked in no trial. Refused again, past the gate's patience, it fails. */
const MANY_REFUSALS = 3;

/** A call's leave to be sent, through which it tells the gate how it fared. */
export interface Pass {
  /** Throws if the gate has closed since, so that no photo is uploaded only to be refused. */
  confirm(): void;
  onResponse(response: Response): void;
  onUsage(usage: Usage): void;
}

export interface Caller {
  gameId: number;
  signal: AbortSignal;
  /** For a caller that has another model to go to: when it gives up waiting, and the fault that it then gets. */
  deadline?: { at: number; fault: ModelFault };
  /** Is given each wait at the gate, and resolves when that does. */
  waitFor<T>(wait: Promise<T>): Promise<T>;
}

interface Waiter {
  /** A call that was refused keeps its place in its game's line. */
  place: number;
  caller: Caller;
  enter(): void;
  turnAway(reason: unknown): void;
}

const CLOSED = new Error('The gate closed before this call was sent');

/**
 * One model's rate limit, shared by all games. It is open until the provider refuses a call, or its headers say that it
 * would. Then calls wait in line, and the games take turns.
 */
export class Gate {
  readonly #pace = new Pace();
  readonly #allowances = new Allowances();
  /** By game, with the game that is served next first. */
  readonly #lines = new Map<number, Waiter[]>();
  #timer: NodeJS.Timeout | undefined;
  #arrivals = 0;
  #sent = 0;
  /** The number of the latest call whose headers were read. */
  #heard = 0;
  #acceptedAt = Number.NEGATIVE_INFINITY;
  #refusedAt = Number.NEGATIVE_INFINITY;

  /** `patienceMs` is how long a call may go on being refused. */
  constructor(private readonly patienceMs: number) {}

  get isOpen(): boolean {
    return this.#waitMs(1) === 0 && this.#lines.size === 0 && performance.now() - this.#refusedAt >= LATELY_MS;
  }

  /** What the provider's headers have said. */
  get limits(): Limit[] {
    return this.#allowances.limits;
  }

  /** About how long until the last of a game's waiting calls is let through. */
  waitOf(gameId: number): number {
    const own = this.#lines.get(gameId)?.length ?? 0;
    return this.#waitMs([...this.#lines.values()].reduce((sum, { length }) => sum + Math.min(length, own), 0));
  }

  #waitMs(calls: number): number {
    return Math.max(this.#pace.waitMs(calls), this.#allowances.waitMs(calls));
  }

  /** Sends a call when its turn comes, and again after each refusal that can be waited out. */
  async run<T>(caller: Caller, send: (pass: Pass) => Promise<T>): Promise<T> {
    const place = this.#arrivals++;
    const refusals: number[] = [];
    for (;;) {
      const call = await this.#enter(caller, place, refusals.length < MANY_REFUSALS);
      try {
        return await send(this.#passFor(call));
      } catch (error) {
        this.#pace.withdraw(call);
        if (error instanceof ModelFault && this.#waitsOut(error, refusals)) this.#pace.refuse(error.retryAfterMs);
        else if (error !== CLOSED) {
          this.#letThrough();
          throw error;
        }
      }
    }
  }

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
    for (const waiter of [...this.#lines.values()].flat()) waiter.turnAway(fault);
    return false;
  }

  #passFor(call: { number: number }): Pass {
    return {
      confirm: () => {
        if (this.#pace.isClosed) throw CLOSED;
      },
      onResponse: ({ ok, headers }) => {
        if (!ok) return;
        this.#acceptedAt = performance.now();
        this.#pace.accept(call);
        if (call.number > this.#heard) this.#allowances.read(headers, this.#sent - call.number);
        this.#heard = Math.max(this.#heard, call.number);
        this.#letThrough();
      },
      onUsage: (usage) => {
        this.#allowances.noteUsage(usage);
        this.#letThrough();
      },
    };
  }

  #take(mayTry: boolean): { number: number } {
    const call = { number: ++this.#sent };
    this.#pace.take(call, mayTry);
    this.#allowances.take();
    return call;
  }

  async #enter(caller: Caller, place: number, mayTry: boolean): Promise<{ number: number }> {
    const { gameId, signal } = caller;
    signal.throwIfAborted();
    if (this.#lines.size === 0 && this.#waitMs(1) === 0) return this.#take(mayTry);
    const line = this.#lines.get(gameId) ?? [];
    this.#lines.set(gameId, line);
    const wait = new Promise<{ number: number }>((resolve, reject) => {
      const leave = (): void => {
        signal.removeEventListener('abort', onAbort);
        line.splice(line.indexOf(waiter), 1);
        if (line.length === 0) this.#lines.delete(gameId);
        if (this.#lines.size === 0) clearTimeout(this.#timer);
      };
      const onAbort = (): void => waiter.turnAway(signal.reason);
      const waiter: Waiter = {
        place,
        caller,
        enter: () => {
          leave();
          resolve(this.#take(mayTry));
        },
        turnAway: (reason) => {
          leave();
          reject(reason);
        },
      };
      signal.addEventListener('abort', onAbort);
      line.splice(line.findLastIndex((other) => other.place < place) + 1, 0, waiter);
    });
    this.#letThrough();
    return caller.waitFor(wait);
  }

  #letThrough(): void {
    clearTimeout(this.#timer);
    // A game that is served goes to the back, where this loop comes to it again.
    for (const [gameId, line] of this.#lines) {
      if (this.#waitMs(1) > 0) break;
      line[0]?.enter();
      if (this.#lines.delete(gameId)) this.#lines.set(gameId, line);
    }
    const waitMs = this.#waitMs(1);
    for (const waiter of [...this.#lines.values()].flat()) {
      const { deadline } = waiter.caller;
      if (deadline && deadline.at < performance.now() + waitMs) waiter.turnAway(deadline.fault);
    }
    if (this.#lines.size > 0) this.#timer = setTimeout(() => this.#letThrough(), Math.ceil(waitMs));
  }
}
