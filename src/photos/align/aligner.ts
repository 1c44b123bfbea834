// Aligns photos off the main thread, one pair at a time.
import { once } from 'node:events';
import sharp from 'sharp';
import { decoding, heavyWork } from '../decoder.ts';
import type { Aligned, Picture } from './align.ts';
import { withThread } from './thread.ts';

/** The longer side at which photos are aligned. */
const EDGE = 800;
const DEADLINE_MS = 15_000;

/** OpenCV takes half a second to load, so a turn starts that while its photo is still being read. */
export function prepareAligner(): void {
  // If it cannot be started, the alignment itself will say so.
  heavyWork(() => withThread(async () => {})).catch(() => {});
}

async function pictureOf(load: () => Buffer): Promise<Picture> {
  const { data, info } = await decoding(() =>
    sharp(load())
      .resize(EDGE, EDGE, { fit: 'inside' })
      .toColourspace('srgb')
      .raw()
      .toBuffer({ resolveWithObject: true }),
  );
  return { data, width: info.width, height: info.height };
}

/** The photos are loaded inside the queue, so that waiting pairs hold no copy of them. It rejects if the worker fails. */
export function alignPhotos(earlier: () => Buffer, later: () => Buffer, signal?: AbortSignal): Promise<Aligned> {
  return heavyWork(async () => {
    signal?.throwIfAborted();
    const pictures = await Promise.all([earlier, later].map(pictureOf));
    return withThread(async (worker) => {
      worker.postMessage(pictures);
      const [aligned] = await once(worker, 'message', { signal: AbortSignal.timeout(DEADLINE_MS) });
      return aligned;
    });
  });
}
