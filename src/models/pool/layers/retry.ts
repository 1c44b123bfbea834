import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import { AsleepFault, downFault, isPassing, LONGEST_WAIT_MS } from '../../faults.ts';
import type { Delays } from '../delays.ts';
import type { Layer } from '../layer.ts';

const BACKOFF = { minTimeout: 500, maxTimeout: 8000, randomize: true };
/** The first wait for a cold start. Each is three times the last, so three retries cover most of a minute. */
const WAKING_MS = 4000;

/** Sends a request again after a temporary fault, unless the model is being bypassed for the fallback. */
export function retry(retries: number, delays: Delays): Layer {
  return (job, next) => {
    const { setup, signal, isBypassed } = job;
    return pRetry(() => (isBypassed?.() ? Promise.reject(downFault(setup, 'is down')) : next(job)), {
      ...BACKOFF,
      retries,
      signal,
      shouldRetry: async ({ error, attemptNumber }) => {
        if (!isPassing(error) || error.retryAfterMs > LONGEST_WAIT_MS || isBypassed?.()) return false;
        // The rate limiter sits out a named wait itself. It passes such a fault up only when waiting is of no use.
        if (error.kind === 'limited' && error.retryAfterMs > 0) return false;
        const waking = error instanceof AsleepFault ? WAKING_MS * 3 ** (attemptNumber - 1) : 0;
        const waitMs = Math.max(error.retryAfterMs, Math.min(waking, LONGEST_WAIT_MS));
        const overAt = performance.now() + waitMs;
        const slept = sleep(waitMs, undefined, { signal });
        const wait = delays.during(job, error.problem, () => overAt - performance.now(), slept);
        await (error.retryAfterMs > 0 ? job.offClock(wait) : wait);
        return true;
      },
    });
  };
}
