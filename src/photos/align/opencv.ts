import { createRequire } from 'node:module';
import type OpenCv from '@techstark/opencv-js';

export type Mat = OpenCv.Mat;

/** Importing this file loads 13 MB of WebAssembly, so only the worker does. */
export const cv: typeof OpenCv = createRequire(import.meta.url)('@techstark/opencv-js');

await new Promise<void>((resolve) => {
  cv.onRuntimeInitialized = resolve;
});

/** Marks an object of OpenCV's to be freed. The garbage collector never frees one. */
export type Keep = <Thing extends { delete(): void }>(thing: Thing) => Thing;

export function withMemory<Result>(work: (keep: Keep) => Result): Result {
  const things: { delete(): void }[] = [];
  try {
    return work((thing) => {
      things.push(thing);
      return thing;
    });
  } finally {
    for (const thing of things) thing.delete();
  }
}
