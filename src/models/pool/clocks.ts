import type { ProviderSetup } from '../catalogue.ts';
import { downFault } from '../faults.ts';
import type { Connection } from '../provider.ts';
import { Countdown } from './countdown.ts';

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
 * Runs one call under the first-byte and silence clocks. They watch raw bytes, because both SDKs swallow keep-alive
 * pings. Both SDKs also end an aborted stream as if it were whole, so the reason for an abort overrides any result.
 */
export async function underClocks<T>(
  clocks: Clocks,
  setup: ProviderSetup,
  outer: AbortSignal[],
  { onResponse, onBegin }: { onResponse(response: Response): void; onBegin(): void },
  call: (connection: Pick<Connection, 'fetch' | 'signal'>) => Promise<T>,
): Promise<T> {
  for (const signal of outer) signal.throwIfAborted();
  const controller = new AbortController();
  const relay = (): void => controller.abort(outer.find(({ aborted }) => aborted)?.reason);
  for (const signal of outer) signal.addEventListener('abort', relay, { once: true });
  let timer: Countdown | undefined;
  const restartTimer = (ms: number, what: string): void => {
    timer?.stop();
    timer = new Countdown(ms * setup.timeoutFactor, () => controller.abort(downFault(setup, what)), AFTER_SLEEP_MS);
  };
  // An agent acknowledges a task at once, and then sends nothing while it thinks.
  const silenceMs = Math.max(clocks.silenceMs, setup.api === 'a2a' ? clocks.firstByteMs : 0);
  const watchedFetch: typeof fetch = async (url, init) => {
    const response = await fetch(url, init);
    onResponse(response);
    const watch = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, stream) {
        if (response.ok) onBegin();
        restartTimer(silenceMs, 'went silent in the middle of the answer');
        stream.enqueue(chunk);
      },
    });
    // Node's fetch can lose its own signal to the garbage collector while a stream is open, so the pipe has it too.
    return new Response(response.body?.pipeThrough(watch, { signal: controller.signal }), response);
  };
  restartTimer(clocks.firstByteMs, 'did not begin to answer in time');
  try {
    const result = await call({ fetch: watchedFetch, signal: controller.signal });
    controller.signal.throwIfAborted();
    return result;
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    timer?.stop();
    for (const signal of outer) signal.removeEventListener('abort', relay);
  }
}
