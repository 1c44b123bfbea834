// What a provider's rate-limit headers say that a key may still use. Anthropic and OpenAI both refill by the second.
import type { Usage } from '../../game/types.ts';
import { NO_USAGE } from '../provider.ts';

const MINUTE_MS = 60_000;

export interface LimitKind {
  unit: string;
  /** The names of its headers, where `*` is `limit` or `remaining`. */
  headers: string[];
  /** How much of it a call uses. */
  usedBy(usage: Usage): number;
}

const KINDS: LimitKind[] = [
  { unit: 'requests', headers: ['anthropic-ratelimit-requests-*', 'x-ratelimit-*-requests'], usedBy: () => 1 },
  // Anthropic does not count what is read from the cache.
  {
    unit: 'input tokens',
    headers: ['anthropic-ratelimit-input-tokens-*'],
    usedBy: ({ input, cacheWrite }) => input + cacheWrite,
  },
  { unit: 'output tokens', headers: ['anthropic-ratelimit-output-tokens-*'], usedBy: ({ output }) => output },
  {
    unit: 'tokens',
    headers: ['x-ratelimit-*-tokens'],
    usedBy: ({ input, cacheRead, cacheWrite, output }) => input + cacheRead + cacheWrite + output,
  },
];

export interface Limit {
  kind: LimitKind;
  perMinute: number;
}

interface Allowance extends Limit {
  /** What was left at the time `at`. It is below zero when more calls are on their way than fit. */
  left: number;
  at: number;
}

function leftNow({ left, at, perMinute }: Allowance): number {
  return Math.min(perMinute, left + ((performance.now() - at) * perMinute) / MINUTE_MS);
}

/** Follows one model's allowances from response to response, so that a call that would be refused is not sent. */
export class Allowances {
  readonly #byKind = new Map<LimitKind, Allowance>();
  /** The calls that were sent after the one whose headers were last read, oldest first. */
  #inFlight: object[] = [];
  /** The next call is expected to use as much input as the latest. Providers count output only as it is written. */
  #usage = NO_USAGE;

  get limits(): Limit[] {
    return [...this.#byKind.values()];
  }

  #needOf({ kind, perMinute }: Limit): number {
    return Math.min(perMinute, Math.max(1, kind.usedBy(this.#usage)));
  }

  /** Headers know nothing of the calls that were sent later, so those are taken off. Outdated headers are ignored. */
  read(call: object, headers: Headers): void {
    if (!this.#inFlight.includes(call)) return;
    this.#inFlight = this.#inFlight.slice(this.#inFlight.indexOf(call) + 1);
    for (const kind of KINDS) {
      const numberOf = (what: string): number =>
        Number(kind.headers.map((name) => headers.get(name.replace('*', what))).find(Boolean));
      const [limit, remaining] = [{ kind, perMinute: numberOf('limit') }, numberOf('remaining')];
      // Some gateways send 0 or -1 for a limit that they do not know.
      if (!(limit.perMinute > 0 && remaining >= 0)) continue;
      const left = remaining - this.#inFlight.length * this.#needOf(limit);
      this.#byKind.set(kind, { ...limit, left, at: performance.now() });
    }
  }

  noteUsage(usage: Usage): void {
    this.#usage = { ...usage, output: 0 };
  }

  /** How long until there is room for this many calls. */
  waitMs(calls: number): number {
    const waits = [...this.#byKind.values()].map(
      (each) => ((calls * this.#needOf(each) - leftNow(each)) * MINUTE_MS) / each.perMinute,
    );
    return Math.max(0, ...waits);
  }

  /** Counts a call that is being sent. */
  take(call: object): void {
    this.#inFlight.push(call);
    this.#count(1);
  }

  /** The call was counted, but never sent. */
  giveBack(call: object): void {
    if (this.#inFlight.includes(call)) this.#count(-1);
    this.#inFlight = this.#inFlight.filter((each) => each !== call);
  }

  #count(calls: number): void {
    for (const each of this.#byKind.values())
      Object.assign(each, { left: leftNow(each) - calls * this.#needOf(each), at: performance.now() });
  }
}
