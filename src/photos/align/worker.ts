import { parentPort } from 'node:worker_threads';
import { align, type Picture } from './align.ts';

parentPort?.on('message', ([earlier, later]: [Picture, Picture]) => {
  try {
    parentPort?.postMessage(align(earlier, later));
  } catch (error) {
    // OpenCV throws bare numbers, and Node would quote its one line of 11 MB with them.
    throw new Error(`OpenCV failed: ${String(error).slice(0, 200)}`);
  }
});
