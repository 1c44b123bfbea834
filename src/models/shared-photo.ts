import { randomBytes } from 'node:crypto';

const CHUNK_BYTES = 64 * 1024;

/**
 * One copy of a photo for all the calls that hold it. Given the photo itself, the SDK and fetch would each keep a copy
 * for as long as each call lasts. So the SDK gets a placeholder, and the photo takes its place on the way out.
 */
export class SharedPhoto {
  /** Stands for the JPEG in base64. It is random, so that nobody's text can hold it, and is itself valid base64. */
  readonly placeholder = randomBytes(24).toString('base64');
  #base64: Buffer | undefined;

  /** `load` is not called until a request has to hold the photo, which it need not where there is a file store. */
  constructor(
    readonly turnId: number,
    readonly load: () => Buffer,
  ) {}

  /**
   * Puts the photos in place of their placeholders in a request's body. Calls `onSent` once the whole body has left.
   */
  static fillIn(photos: SharedPhoto[], init: RequestInit | undefined, onSent: () => void): RequestInit | undefined {
    if (typeof init?.body !== 'string') return init;
    let parts: (string | Buffer)[] = [init.body];
    for (const photo of photos) parts = parts.flatMap((part) => (typeof part === 'string' ? photo.#fill(part) : part));
    const buffers = parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part));
    const headers = new Headers(init.headers);
    headers.set('content-length', String(buffers.reduce((sum, { length }) => sum + length, 0)));
    async function* chunks(): AsyncGenerator<Buffer> {
      for (const buffer of buffers.splice(0)) {
        for (let at = 0; at < buffer.length; at += CHUNK_BYTES) yield buffer.subarray(at, at + CHUNK_BYTES);
      }
      onSent();
    }
    return {
      ...init,
      headers,
      body: ReadableStream.from(chunks()),
      duplex: 'half',
      // Without these two options, fetch keeps a spare copy of the body in case of a redirect.
      redirect: 'error',
      window: null,
      // Otherwise Node 24.14 answers a 401 by trying to resend the stream, and reports a network error instead.
      credentials: 'omit',
    };
  }

  #fill(text: string): (string | Buffer)[] {
    return text.split(this.placeholder).flatMap((part, index) => {
      if (index === 0) return part;
      this.#base64 ??= Buffer.from(this.load().toString('base64'), 'latin1');
      return [this.#base64, part];
    });
  }
}
