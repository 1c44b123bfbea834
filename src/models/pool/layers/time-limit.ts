import { downFault } from '../../faults.ts';
import { abortable } from '../abortable.ts';
import { Countdown } from '../countdown.ts';
import type { Layer } from '../layer.ts';

/** Ends a conversation that takes too long. A job with a share of the clock gets more time while it keeps writing. */
export function timeLimit(pieceMs: number): Layer {
  return (job, next) => {
    const own = new AbortController();
    const wholeMs = pieceMs * job.setup.timeoutFactor;
    const allowedMs = wholeMs * (job.shareOfClock ?? 1);
    const clock = new Countdown(allowedMs, () => own.abort(downFault(job.setup, 'took too long over the answer')));
    const renewUntil = performance.now() + wholeMs - allowedMs;
    const onText = (text: string): void => {
      if (performance.now() < renewUntil) clock.renew(allowedMs);
      job.onText?.(text);
    };
    return abortable(job.signal, own, () =>
      next({ ...job, signal: own.signal, onText, offClock: (wait) => clock.pausedFor(wait) }),
    ).finally(() => clock.stop());
  };
}
