import { downFault } from '../faults.ts';
import type { Connection } from '../provider.ts';
import { SharedPhoto } from '../shared-photo.ts';
import { abortable } from './abortable.ts';
import { Countdown } from './countdown.ts';
import type { PoolJob } from './layer.ts';

export interface Clocks {
  firstByteMs: number;
  silenceMs: number;
  /** The time for all of a piece's calls to one model, with retries and tool rounds, from when it leaves the queue. */
  pieceMs: number;
}

/**
 * The longest wait after the machine wakes. A connection seldom survives a sleep, so this is only enough for the wifi
 * to come back and for a live connection to send something.
 */
const AFTER_SLEEP_MS = 10_000;

/**
 * Gives an adapter a connection that reports to the job's hooks, under the first-byte and silence clocks. The clocks
 * watch raw bytes, because both SDKs swallow keep-alive pings.
 */
export function underClocks<T>(clocks: Clocks, job: PoolJob, send: (connection: Connection) => Promise<T>): Promise<T> {
  const { setup, request, onUploaded = () => {}, onUsage = () => {} } = job;
  const controller = new AbortController();
  let timer: Countdown | undefined;
  const restartTimer = (ms: number, what: string): void => {
    timer?.stop();
    timer = new Countdown(ms * setup.timeoutFactor, () => controller.abort(downFault(setup, what)), AFTER_SLEEP_MS);
  };
  // An agent acknowledges a job at once, and then sends nothing while it thinks.
  const silenceMs = Math.max(clocks.silenceMs, setup.api === 'a2a' ? clocks.firstByteMs : 0);
  const watchedFetch: typeof fetch = async (url, init) => {
    const response = await fetch(url, SharedPhoto.fillIn(request?.photos ?? [], init, onUploaded));
    job.onResponse?.(response);
    const watch = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, stream) {
        if (response.ok) job.onBegin?.();
        restartTimer(silenceMs, 'went silent in the middle of the answer');
        stream.enqueue(chunk);
      },
    });
    // Node's fetch can lose its own signal to the garbage collector while a stream is open, so the pipe has it too.
    return new Response(response.body?.pipeThrough(watch, { signal: controller.signal }), response);
  };
  let text = '';
  const onText = (delta: string): void => {
    text += delta;
    job.onText?.(text);
  };
  const connection = { fetch: watchedFetch, signal: controller.signal, onText, onUsage };
  restartTimer(clocks.firstByteMs, 'did not begin to answer in time');
  return abortable(job.signal, controller, () => send(connection)).finally(() => timer?.stop());
}
