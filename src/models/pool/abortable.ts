/**
 * Runs work that `outer` or its own controller may abort. The reason for an abort overrides however the work ends,
 * because both SDKs end an aborted stream as if it were whole.
 */
export async function abortable<T>(outer: AbortSignal, own: AbortController, work: () => Promise<T>): Promise<T> {
  outer.throwIfAborted();
  const relay = (): void => own.abort(outer.reason);
  outer.addEventListener('abort', relay);
  try {
    return await work();
  } finally {
    outer.removeEventListener('abort', relay);
    own.signal.throwIfAborted();
  }
}
