// A key's rate limits, as Anthropic and OpenAI document them: buckets that refill evenly over a minute.

class Bucket {
  #at = performance.now();
  #left: number;

  constructor(
    readonly perMinute: number,
    readonly size = perMinute,
  ) {
    this.#left = size;
  }

  get left() {
    return Math.min(this.size, this.#left + ((performance.now() - this.#at) * this.perMinute) / 60_000);
  }

  waitMs(amount: number) {
    return ((Math.min(amount, this.size) - this.left) * 60_000) / this.perMinute;
  }

  take(amount: number) {
    [this.#left, this.#at] = [this.left - amount, performance.now()];
  }
}

interface Options {
  /** Enforced by the second, so that a minute's requests cannot be made at once. */
  requestsASecond?: number;
  tokensAMinute?: number;
  /** How much of the minute's tokens is used already. */
  spent?: number;
  /** `wait` names only the wait of a refusal, and `nothing` not even that. */
  tells?: 'all' | 'wait' | 'nothing';
}

const HEADERS = {
  anthropic: (what: string, of: string) => `anthropic-ratelimit-${of === 'tokens' ? 'input-tokens' : of}-${what}`,
  openai: (what: string, of: string) => `x-ratelimit-${what}-${of}`,
};

export class RateLimits {
  /** The piece of each call that was refused. It is empty for a call that is no piece's. */
  refused: string[] = [];
  #buckets: Record<'requests' | 'tokens', Bucket>;
  #tells: Options['tells'];

  constructor({ requestsASecond = 1000, tokensAMinute = 1e9, spent = 0, tells = 'all' }: Options) {
    this.#buckets = { requests: new Bucket(requestsASecond * 60, requestsASecond), tokens: new Bucket(tokensAMinute) };
    this.#buckets.tokens.take(spent);
    this.#tells = tells;
  }

  get mostRefusalsOfAPiece() {
    return Math.max(
      0,
      ...this.refused.map((piece) => (piece ? this.refused.filter((each) => each === piece).length : 0)),
    );
  }

  /** Counts a call and sets its response's headers. Returns the error to send if it is refused. */
  admit(api: keyof typeof HEADERS, body, tokens: number, response) {
    const waitMs = Math.max(this.#buckets.requests.waitMs(1), this.#buckets.tokens.waitMs(tokens));
    if (waitMs > 0) {
      this.refused.push(/<name>\\n(.*?)\\n<\/name>/.exec(JSON.stringify(body))?.[1] ?? '');
      const headers = this.#tells === 'nothing' ? {} : { 'retry-after': String(Math.ceil(waitMs / 1000)) };
      return { status: 429, type: 'rate_limit_error', message: 'This request would exceed your rate limit.', headers };
    }
    this.#buckets.requests.take(1);
    this.#buckets.tokens.take(tokens);
    for (const [of, bucket] of this.#tells === 'all' ? Object.entries(this.#buckets) : []) {
      response.setHeader(HEADERS[api]('limit', of), bucket.perMinute);
      response.setHeader(HEADERS[api]('remaining', of), Math.max(0, Math.floor(bucket.left)));
    }
    return undefined;
  }
}
