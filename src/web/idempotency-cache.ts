import type { Outcome } from './pages/forms.ts';

export interface Done {
  outcome: Outcome;
  /** The answer that carried them may be the one that was lost. */
  cookies: string[];
}

const REMEMBERED = 2000;

/** On poor wifi an answer gets lost and the form is sent again. Under the same key, it is done only once. */
export class IdempotencyCache {
  readonly #done = new Map<string, Promise<Done>>();

  once(key: string, work: () => Promise<Done>): Promise<Done> {
    const earlier = this.#done.get(key);
    if (earlier) return earlier;
    const done = work();
    this.#done.set(key, done);
    done.catch(() => this.#done.delete(key));
    const [oldest] = this.#done.keys();
    if (oldest && this.#done.size > REMEMBERED) this.#done.delete(oldest);
    return done;
  }
}
