// A call that is far slower to begin than the rest of its turn is sent again, and whichever begins first is kept.
import { median } from '../../game/median.ts';

/** What the race needs to hear from one call, and the means to end it. */
export interface Entrant {
  signal: AbortSignal;
  /** It has left the queue for the line. */
  onSent(): void;
  onBegin(): void;
}

/** Why the slower of two copies of a call was ended. */
export const OVERTAKEN = new Error('Another copy of this call began first');

const MOST_BEGUN = 2 / 3;
/** Far behind: this many times the usual wait for an answer to begin, and never less than the floor. */
const TIMES_USUAL = 3;
const FLOOR_MS = 1500;
const LOOK_MS = 100;

interface Field {
  /** When each call that has not begun was sent. */
  waiting: Map<object, number>;
  waitsMs: number[];
}

/** One for the calls that a turn starts together. */
export class Stragglers {
  readonly #fields = new Map<string, Field>();
  #resends: number;

  constructor(calls: number) {
    this.#resends = Math.max(1, Math.floor(calls / 10));
  }

  #isFarBehind({ waiting, waitsMs }: Field, call: object): boolean {
    const usual = median(waitsMs);
    if (usual === undefined || waitsMs.length < MOST_BEGUN * (waitsMs.length + waiting.size)) return false;
    return (
      performance.now() - (waiting.get(call) ?? Number.POSITIVE_INFINITY) > Math.max(FLOOR_MS, usual * TIMES_USUAL)
    );
  }

  /** Calls are compared only with others to the same model. */
  race<T>(model: string, mayResend: () => boolean, call: (entrant: Entrant) => Promise<T>): Promise<T> {
    const field: Field = this.#fields.get(model) ?? { waiting: new Map(), waitsMs: [] };
    this.#fields.set(model, field);
    const running = new Set<AbortController>();
    return new Promise((resolve, reject) => {
      const enter = (): AbortController => {
        const own = new AbortController();
        running.add(own);
        const onBegin = (): void => {
          const sentAt = field.waiting.get(own);
          if (sentAt === undefined || own.signal.aborted) return;
          field.waiting.delete(own);
          field.waitsMs.push(performance.now() - sentAt);
          clearInterval(looking);
          for (const other of running) if (other !== own && running.delete(other)) other.abort(OVERTAKEN);
        };
        const onFailure = (error: unknown): void => {
          // While the other copy may yet begin, this one's failure decides nothing.
          if (running.delete(own) && running.size === 0) reject(error);
        };
        call({ signal: own.signal, onSent: () => field.waiting.set(own, performance.now()), onBegin })
          .then(resolve, onFailure)
          .finally(() => {
            field.waiting.delete(own);
            clearInterval(looking);
          });
        return own;
      };
      const looking = setInterval(() => {
        if (this.#resends === 0 || !this.#isFarBehind(field, first) || !mayResend()) return;
        clearInterval(looking);
        this.#resends--;
        enter();
      }, LOOK_MS);
      const first = enter();
    });
  }
}
