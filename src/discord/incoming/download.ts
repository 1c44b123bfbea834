import pRetry, { AbortError } from 'p-retry';
import { UserError } from '../../game/errors.ts';

export interface DownloadRules {
  maxBytes: number;
  tooLarge: () => UserError;
  /** Sees the first bytes, and throws to stop a download that is of no use. */
  inspect?: (head: Buffer) => void;
}

const SILENCE_MS = 20_000;
const HEAD_BYTES = 16;

async function fetchOnce(url: string, { maxBytes, tooLarge, inspect }: DownloadRules): Promise<Buffer> {
  const controller = new AbortController();
  const silence = setTimeout(() => controller.abort(), SILENCE_MS);
  try {
    const response = await fetch(url, { signal: controller.signal });
    if (response.status >= 500 || response.status === 429) throw new Error(`HTTP ${response.status}`);
    if (!response.ok || !response.body) throw new AbortError(`HTTP ${response.status}`);
    const declared = Number(response.headers.get('content-length')) || 0;
    // Filled in place, since a list of chunks and their joined copy would take twice the memory.
    let bytes = Buffer.alloc(declared > maxBytes ? 0 : declared);
    let size = 0;
    for await (const chunk of response.body) {
      silence.refresh();
      const end = size + chunk.length;
      if (end > bytes.length) bytes = Buffer.concat([bytes], end * 2);
      bytes.set(chunk, size);
      if (size < HEAD_BYTES && end >= HEAD_BYTES) inspect?.(bytes.subarray(0, HEAD_BYTES));
      size = end;
      if (Math.max(size, declared) > maxBytes) throw tooLarge();
    }
    return bytes.subarray(0, size);
  } catch (error) {
    if (error instanceof UserError) throw new AbortError(error);
    // p-retry takes an unfamiliar TypeError for a bug, and fetch reports broken connections as such.
    throw error instanceof TypeError ? new Error(error.message) : error;
  } finally {
    clearTimeout(silence);
    controller.abort();
  }
}

/** Stops at `maxBytes`, whatever size the file was said to have. */
export async function download(url: string, rules: DownloadRules): Promise<Buffer> {
  try {
    return await pRetry(() => fetchOnce(url, rules), { retries: 2, minTimeout: 250 });
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError('That file could not be downloaded from Discord. Send it again.', 'unavailable');
  }
}
