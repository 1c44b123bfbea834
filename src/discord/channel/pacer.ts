import type { REST } from 'discord.js';

export type Method = 'POST' | 'PATCH';

interface Bucket {
  limit: number;
  remaining: number;
  seenAt: number;
  resetAt: number;
}

/** Covers the margin that discord.js adds to a reset, so that a message is filled only when it can leave. */
const MARGIN_MS = 55;

/**
 * Spreads a channel's writes over its rate-limit window, as the response headers describe it. Sent as they come, five
 * writes would empty the window at once and leave the sixth move waiting for most of it.
 */
export class Pacer {
  /** The name of each method's bucket. Discord does not document whether posts and edits share one, so it is learnt. */
  readonly #bucketOf = new Map<string, string>();
  readonly #buckets = new Map<string, Bucket>();

  constructor(rest: REST) {
    rest.on('response', ({ method, path }, { headers }) => {
      const channelId = /^\/channels\/(\d+)\/messages(?:\/\d+)?$/.exec(path)?.[1];
      const name = headers.get('x-ratelimit-bucket');
      if (!channelId || !name) return;
      const now = performance.now();
      for (const [key, { resetAt }] of this.#buckets) if (resetAt < now - 600_000) this.#buckets.delete(key);
      this.#bucketOf.set(method.toUpperCase(), name);
      this.#buckets.set(`${name}:${channelId}`, {
        limit: Number(headers.get('x-ratelimit-limit')),
        remaining: Number(headers.get('x-ratelimit-remaining')),
        seenAt: now,
        resetAt: now + Number(headers.get('x-ratelimit-reset-after')) * 1000 + MARGIN_MS,
      });
    });
  }

  #bucket(channelId: string, method: Method): Bucket | undefined {
    return this.#buckets.get(`${this.#bucketOf.get(method) ?? this.#bucketOf.get('POST')}:${channelId}`);
  }

  /** How many writes could leave right now. */
  room(channelId: string, method: Method): number {
    const bucket = this.#bucket(channelId, method);
    if (!bucket) return 1;
    return performance.now() >= bucket.resetAt ? bucket.limit : bucket.remaining;
  }

  /**
   * `demand` is how many writes are expected soon. If the window has room for them all, there is no need to wait.
   * Otherwise one write is kept in hand, for the last move of a turn.
   */
  waitMs(channelId: string, method: Method, demand: number): number {
    const bucket = this.#bucket(channelId, method);
    if (!bucket || bucket.remaining >= demand) return 0;
    const nextAt = bucket.seenAt + (bucket.resetAt - bucket.seenAt) / Math.max(1, bucket.remaining);
    return Math.max(0, Math.ceil(nextAt - performance.now()));
  }
}
