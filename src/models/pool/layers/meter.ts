import type { Usage } from '../../../game/types.ts';
import { ModelFault } from '../../faults.ts';
import { costOf } from '../../prices.ts';
import { NO_USAGE } from '../../provider.ts';
import type { Layer, PoolJob } from '../layer.ts';

/** Tells the job of a request before it leaves, and then of what it cost. `success` is the outcome if all goes well. */
export function meter(success: 'answered' | 'warm-up'): Layer {
  return async (job, next) => {
    const { model, name, setup } = job;
    job.signal.throwIfAborted();
    const settle = job.onSend(model);
    let outcome: string = success;
    let usage = null as Usage | null;
    let billed: number | undefined;
    let written = '';
    const onUsage: PoolJob['onUsage'] = (total, usd) => {
      [usage, billed] = [total, usd];
      job.onUsage?.(total, usd);
    };
    const onText = (text: string): void => {
      written = text;
      job.onText?.(text);
    };
    try {
      return await next({ ...job, onUsage, onText });
    } catch (error) {
      outcome = error instanceof ModelFault ? error.kind : 'cancelled';
      // A call that was turned away before it wrote anything is not billed.
      if (!usage && !written) billed = 0;
      // Output is reported at the end of a call, so a call that broke off is counted by what it had written.
      if (usage) usage = { ...usage, output: Math.max(usage.output, Math.ceil(Buffer.byteLength(written) / 4)) };
      throw error;
    } finally {
      settle({ ...(usage ?? NO_USAGE), model, outcome, ...costOf(setup, name, usage, billed) });
    }
  };
}
