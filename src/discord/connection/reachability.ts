import { DefaultRestOptions, type RESTOptions } from 'discord.js';

/** This many failures in a row mean an outage. It is one request and all of discord.js's retries of it. */
const FAILURES_IN_AN_OUTAGE = 4;

/** Whether the code itself failed. A failure of the network is a plain error, or else carries a code or a cause. */
export function isBug(error: unknown): boolean {
  const isOfLanguage = error instanceof TypeError || error instanceof ReferenceError || error instanceof RangeError;
  return isOfLanguage && !('code' in error) && error.cause === undefined;
}

/** Knows whether one login can reach Discord. Requests often show an outage a minute before the gateway does. */
export class Reachability {
  #gatewayIsUp = true;
  #failures = 0;

  constructor(
    private readonly ended: AbortSignal,
    private readonly onStatus: (isUp: boolean) => void,
  ) {}

  onGateway(isUp: boolean): void {
    this.#gatewayIsUp = isUp;
    if (isUp) this.#failures = 0;
    this.#tell();
  }

  readonly makeRequest: RESTOptions['makeRequest'] = async (url, init) => {
    // A post can sit in discord.js's queue for long after its login has ended, and the next login has sent it by then.
    if (this.ended.aborted && url.includes('/channels/')) throw new Error('This connection to Discord has ended');
    let failed = true;
    try {
      const response = await DefaultRestOptions.makeRequest(url, init);
      failed = response.status > 501;
      return response;
    } finally {
      this.#failures = failed ? this.#failures + 1 : 0;
      this.#tell();
    }
  };

  #tell(): void {
    if (!this.ended.aborted) this.onStatus(this.#gatewayIsUp && this.#failures < FAILURES_IN_AN_OUTAGE);
  }
}
