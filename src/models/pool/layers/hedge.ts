import type { Call } from '../../../game/types.ts';
import { costOf } from '../../prices.ts';
import { abortable } from '../abortable.ts';
import type { Layer, PoolJob } from '../layer.ts';

const POLL_MS = 100;
const OVERTAKEN = new Error('Another copy of this call began first');

/** Sends a request again if it is far slower to begin than the rest of its turn. The first copy to begin is kept. */
export const hedge: Layer = <T>(job: PoolJob, next: (job: PoolJob) => Promise<T>) => {
  const { stragglers, model, setup } = job;
  // On a server of the host's own, a second copy would only queue behind the first.
  if (!stragglers || !setup.keyFrom) return next(job);
  const timings = stragglers.timingsOf(model);
  /** The copies that may yet answer, each with the function that settles its request once that is sent. */
  const running = new Map<AbortController, ((call: Call) => void) | undefined>();
  let poll: NodeJS.Timeout;
  let settleOvertaken: ((call: Call) => void) | undefined;

  const jobOf = (copy: AbortController): PoolJob => ({
    ...job,
    signal: copy.signal,
    onSend: () => {
      const settle = job.onSend(model);
      running.set(copy, settle);
      timings.onSent(copy);
      return (call) => {
        timings.onEnd(copy);
        // An overtaken copy is settled with the copy that was kept, whichever of them ends first.
        if (!running.delete(copy)) return;
        try {
          settle(call);
        } finally {
          // The overtaken copy reported nothing, but the provider may have read its prompt as it read this one's.
          const read = { ...call, output: 0 };
          settleOvertaken?.({ ...read, outcome: 'overtaken', ...costOf(setup, job.name, read) });
        }
      };
    },
    onBegin: () => {
      if (copy.signal.aborted || !timings.onBegin(copy)) return;
      clearInterval(poll);
      for (const [other, settle] of [...running].filter(([each]) => each !== copy)) {
        running.delete(other);
        settleOvertaken = settle;
        other.abort(OVERTAKEN);
      }
    },
  });

  return new Promise<T>((resolve, reject) => {
    const start = (): AbortController => {
      const copy = new AbortController();
      running.set(copy, undefined);
      abortable(job.signal, copy, () => next(jobOf(copy))).then(resolve, (error: unknown) => {
        running.delete(copy);
        // While the other copy may yet begin, this one's failure decides nothing.
        if (error !== OVERTAKEN && running.size === 0) reject(error);
      });
      return copy;
    };
    const first = start();
    poll = setInterval(() => {
      if (!timings.isFarBehind(first) || job.isLimited?.() || !stragglers.takeResend()) return;
      clearInterval(poll);
      start();
    }, POLL_MS);
  }).finally(() => clearInterval(poll));
};
