import { median } from '../../game/lists.ts';
import { oneEach } from '../one-each.ts';

/** No call is a straggler until this share of the calls have begun to answer. */
const MOST_BEGUN = 2 / 3;
/** A straggler has waited this many times the median wait for an answer to begin, and at least `FLOOR_MS`. */
const TIMES_USUAL = 3;
const FLOOR_MS = 1500;

/** How long a turn's calls to one model wait for their answers to begin. */
class Timings {
  /** When each call that has not begun was sent. */
  readonly #sentAt = new Map<object, number>();
  readonly #waitsMs: number[] = [];

  onSent(call: object): void {
    this.#sentAt.set(call, performance.now());
  }

  /** False if the call had begun or ended already. */
  onBegin(call: object): boolean {
    const sentAt = this.#sentAt.get(call);
    if (sentAt !== undefined) this.#waitsMs.push(performance.now() - sentAt);
    return this.#sentAt.delete(call);
  }

  onEnd(call: object): void {
    this.#sentAt.delete(call);
  }

  isFarBehind(call: object): boolean {
    const [sentAt, begun] = [this.#sentAt.get(call), this.#waitsMs.length];
    if (sentAt === undefined || begun < MOST_BEGUN * (begun + this.#sentAt.size)) return false;
    return performance.now() - sentAt > Math.max(FLOOR_MS, (median(this.#waitsMs) ?? 0) * TIMES_USUAL);
  }
}

/** Watches the calls that a turn starts together, and lets at most one in ten of them be sent again. */
export class Stragglers {
  readonly timingsOf: (model: string) => Timings = oneEach(() => new Timings());
  #resends: number;

  constructor(calls: number) {
    this.#resends = Math.max(1, Math.floor(calls / 10));
  }

  takeResend(): boolean {
    return this.#resends-- > 0;
  }
}
