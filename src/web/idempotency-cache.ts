import type { Outcome } from './components/feedback.tsx';

export interface CachedResponse {
  outcome: Outcome;
  /** The cookies are set again on a repeat, since the response that first carried them may have been lost. */
  cookies: string[];
}

const MAX_ENTRIES = 2000;

/** On poor wifi a response gets lost and the form is sent again. Work under the same key is done only once. */
export class IdempotencyCache {
  readonly #done = new Map<string, Promise<CachedResponse>>();

  once(key: string, work: () => Promise<CachedResponse>): Promise<CachedResponse> {
    const earlier = this.#done.get(key);
    if (earlier) return earlier;
    const done = work();
    this.#done.set(key, done);
    done.catch(() => this.#done.delete(key));
    const [oldest] = this.#done.keys();
    if (oldest && this.#done.size > MAX_ENTRIES) this.#done.delete(oldest);
    return done;
  }
}
