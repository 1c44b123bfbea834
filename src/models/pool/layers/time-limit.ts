import { downFault } from '../../faults.ts';
import { abortable } from '../abortable.ts';
import { Countdown } from '../countdown.ts';
import type { Layer } from '../layer.ts';

/** Ends a conversation that takes too long. A job with a share of the clock gets more time while it keeps writing. */
export function timeLimit(pieceMs: number): Layer {
  return (task, next) => {
    const own = new AbortController();
    const wholeMs = pieceMs * task.setup.timeoutFactor;
    const allowedMs = wholeMs * (task.shareOfClock ?? 1);
    const clock = new Countdown(allowedMs, () => own.abort(downFault(task.setup, 'took too long over the answer')));
    const renewUntil = performance.now() + wholeMs - allowedMs;
    const onText = (text: string): void => {
      if (performance.now() < renewUntil) clock.renew(allowedMs);
      task.onText?.(text);
    };
    return abortable(task.signal, own, () =>
      next({ ...task, signal: own.signal, onText, offClock: (wait) => clock.pausedFor(wait) }),
    ).finally(() => clock.stop());
  };
}
