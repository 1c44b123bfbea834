import { oneEach } from '../../one-each.ts';
import { FairQueue } from '../fair-queue.ts';
import type { Layer } from '../layer.ts';

/** More uploads than this would share the same uplink, and all be late. */
const UPLOADS_AT_ONCE = 3;
/** A stuck upload gives up its place after this long. Its own time-outs still apply. */
const LONGEST_UPLOAD_MS = 15_000;

/** Limits how many requests send their photos to a provider at once. */
export function uploadQueue(): Layer {
  const queueOf = oneEach(() => new FairQueue(UPLOADS_AT_ONCE));
  return async (job, next) => {
    const { photos = [], fileIds } = job.request ?? {};
    if (photos.every((photo) => fileIds?.has(photo))) return next(job);
    const leave = await job.offClock(queueOf(job.setup).enter(job));
    const stuck = setTimeout(leave, LONGEST_UPLOAD_MS);
    const onBegin = (): void => {
      leave();
      job.onBegin?.();
    };
    return next({ ...job, onUploaded: leave, onBegin }).finally(() => {
      clearTimeout(stuck);
      // The rate limiter must hear of a refusal before the next photo leaves.
      setImmediate(leave);
    });
  };
}
