import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Photo } from '../../game/types.ts';
import { decoding } from '../../photos/decoder.ts';
import { preparePhoto } from '../../photos/photo.ts';

/** Photos are decoded two at a time, so fetching many more at once would only fill memory with files that wait. */
const places = pLimit(6);
/** A download that takes longer gives up its place, so that it holds up no other game; but not while photos queue. */
const SLOW_MS = 1000;

export function loadPhoto(load: () => Promise<Buffer>, edge: number, keepOriginal: boolean): Promise<Photo> {
  return new Promise((resolve, reject) => {
    places(async () => {
      const loading = load();
      const photo = loading.then((bytes) => preparePhoto(bytes, edge, keepOriginal));
      resolve(photo);
      do {
        const arrived = await Promise.race([loading.then(Boolean), sleep(SLOW_MS, false, { ref: false })]);
        if (arrived) return void (await photo);
      } while (decoding.pendingCount > 0);
    }).catch(reject);
  });
}
