import { Worker } from 'node:worker_threads';

export interface Pixels {
  width: number;
  height: number;
  channels: 3 | 4;
  data: Uint8ClampedArray;
}

export interface HeicJob extends Pick<Pixels, 'channels'> {
  bytes: Uint8Array;
  /** The picture comes back this many times smaller each way. */
  factor: number;
}

// The path goes up to the package's root and into dist/, so that it also holds when this file runs from src/.
const WORKER = new URL('../../dist/photos/heic-worker.js', import.meta.url);
const DEADLINE_MS = 60_000;

/**
 * Decoding blocks its thread for seconds, and WebAssembly memory never shrinks, so each photo gets a worker of its own.
 * The result is upright already: libheif applies the file's rotation and mirroring.
 */
export async function decodeHeic(job: HeicJob): Promise<Pixels> {
  // The decoder prints its complaints; taking its output keeps them out of ours.
  const worker = new Worker(WORKER, { workerData: job, execArgv: [], stdout: true, stderr: true });
  const deadline = setTimeout(() => void worker.terminate(), DEADLINE_MS);
  try {
    return await new Promise<Pixels>((resolve, reject) => {
      worker.once('message', resolve);
      worker.once('error', reject);
      worker.once('exit', () => reject(new Error('The HEIC decoder gave no picture')));
    });
  } finally {
    clearTimeout(deadline);
    // Its memory must be free before the next large photo is let in.
    await worker.terminate();
  }
}
