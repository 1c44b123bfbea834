// Hedged requests: a call that is far slower to begin than the rest of its turn is sent again, and whichever copy
// begins first is kept.
import { median } from '../../game/median.ts';

/** Given to each copy of a call. The copy reports its progress here, and is aborted if the other copy wins. */
export interface HedgedCall {
  signal: AbortSignal;
  /** The request has left the send queue and is on its way, so the wait for its answer starts now. */
  onSent(): void;
  /** The first bytes of the answer have come. */
  onBegin(): void;
}

/** Why the slower of two copies of a call was ended. */
export const OVERTAKEN = new Error('Another copy of this call began first');

/** No call is a straggler until this share of the calls have begun to answer. */
const MOST_BEGUN = 2 / 3;
/** A straggler has waited this many times the median wait for an answer to begin, and at least `FLOOR_MS`. */
const TIMES_USUAL = 3;
const FLOOR_MS = 1500;
const POLL_MS = 100;

interface Timings {
  /** When each call that has not begun was sent. */
  waiting: Map<object, number>;
  /** How long each of the other calls waited for its answer to begin. */
  waitsMs: number[];
}

/** Watches the calls that a turn starts together, and sends at most one in ten of them again. */
export class Stragglers {
  readonly #timingsByModel = new Map<string, Timings>();
  #resends: number;

  constructor(calls: number) {
    this.#resends = Math.max(1, Math.floor(calls / 10));
  }

  #isFarBehind({ waiting, waitsMs }: Timings, call: object): boolean {
    const usual = median(waitsMs);
    if (usual === undefined || waitsMs.length < MOST_BEGUN * (waitsMs.length + waiting.size)) return false;
    return (
      performance.now() - (waiting.get(call) ?? Number.POSITIVE_INFINITY) > Math.max(FLOOR_MS, usual * TIMES_USUAL)
    );
  }

  /** Makes the call, and a second copy if it straggles. Calls are compared only with others to the same model. */
  race<T>(model: string, mayResend: () => boolean, call: (hedge: HedgedCall) => Promise<T>): Promise<T> {
    const timings: Timings = this.#timingsByModel.get(model) ?? { waiting: new Map(), waitsMs: [] };
    this.#timingsByModel.set(model, timings);
    const running = new Set<AbortController>();
    return new Promise((resolve, reject) => {
      const startCopy = (): AbortController => {
        const own = new AbortController();
        running.add(own);
        const onBegin = (): void => {
          const sentAt = timings.waiting.get(own);
          if (sentAt === undefined || own.signal.aborted) return;
          timings.waiting.delete(own);
          timings.waitsMs.push(performance.now() - sentAt);
          clearInterval(poll);
          for (const other of running) if (other !== own && running.delete(other)) other.abort(OVERTAKEN);
        };
        const onFailure = (error: unknown): void => {
          // While the other copy may yet begin, this one's failure decides nothing.
          if (running.delete(own) && running.size === 0) reject(error);
        };
        call({ signal: own.signal, onSent: () => timings.waiting.set(own, performance.now()), onBegin })
          .then(resolve, onFailure)
          .finally(() => {
            timings.waiting.delete(own);
            clearInterval(poll);
          });
        return own;
      };
      const poll = setInterval(() => {
        if (this.#resends === 0 || !this.#isFarBehind(timings, first) || !mayResend()) return;
        clearInterval(poll);
        this.#resends--;
        startCopy();
      }, POLL_MS);
      const first = startCopy();
    });
  }
}
