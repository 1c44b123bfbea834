// The thread that holds OpenCV. WebAssembly's memory never shrinks, so the thread ends when it has been idle for a while.
import { Worker } from 'node:worker_threads';

// The path goes up to the package's root and into dist/, so that it also holds when this file runs from src/.
const WORKER = new URL('../../../dist/photos/align/worker.js', import.meta.url);
const IDLE_MS = 10_000;

let worker: Worker | undefined;
let idle: NodeJS.Timeout | undefined;

export async function endThread(): Promise<void> {
  const last = worker;
  worker = undefined;
  await last?.terminate();
}

/** Starts the thread if it is not running. The caller sees to it that two pieces of work do not overlap. */
export async function withThread<Result>(work: (worker: Worker) => Promise<Result>): Promise<Result> {
  clearTimeout(idle);
  // An error that nobody listens for would end the whole process.
  worker ??= new Worker(WORKER, { execArgv: [] }).on('error', () => void endThread());
  const thread = worker;
  try {
    return await work(thread);
  } catch (error) {
    // It may still answer, and the next piece of work would take that answer for its own.
    await endThread();
    throw error;
  } finally {
    thread.unref();
    idle = setTimeout(endThread, IDLE_MS).unref();
  }
}
