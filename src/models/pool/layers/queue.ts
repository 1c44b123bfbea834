import type { ProviderSetup } from '../../catalogue.ts';
import { oneEach } from '../../one-each.ts';
import { FairQueue } from '../fair-queue.ts';
import type { Layer } from '../layer.ts';

/** Limits how many conversations a provider holds at once. Each keeps its place through its retries and tool rounds. */
export function queue(): Layer {
  const queueOf = oneEach((setup: ProviderSetup) => new FairQueue(setup.concurrency));
  return async (job, next) => {
    const leave = await queueOf(job.setup).enter(job);
    // The fallback must hear of an outage before the next conversation starts.
    return next(job).finally(() => setImmediate(leave));
  };
}
