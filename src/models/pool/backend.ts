import type { Call, Usage } from '../../game/types.ts';
import type { ProviderSetup } from '../catalogue.ts';
import { ModelFault } from '../faults.ts';
import { estimateCost } from '../prices.ts';
import { type Connection, type ModelRequest, NO_USAGE, type Provider } from '../provider.ts';
import { SharedPhoto } from '../shared-photo.ts';
import { type Clocks, underClocks } from './clocks.ts';
import type { Countdown } from './countdown.ts';
import { FairQueue } from './fair-queue.ts';
import { type Entrant, OVERTAKEN } from './stragglers.ts';

/** How many requests with photos in them share the line at once. More would only make each of them late. */
const SENDING_AT_ONCE = 3;
/** A request that is stuck gives up its place after this long, and goes on under its own clocks. */
const LONGEST_SENDING_MS = 15_000;

export interface Calling {
  gameId: number;
  /** Without its provider's name. */
  model: string;
  signal: AbortSignal;
  /** What to record of a call that goes well. */
  outcome: string;
  /** The piece's own. It stands still while the call only waits for its turn to send. */
  clock?: Countdown;
  entrant?: Entrant;
  onCall(call: Omit<Call, 'model'>): void;
  onText?(text: string): void;
}

/** One provider, with its queues. It makes single calls, and retries nothing. */
export class Backend {
  /** For whole conversations. */
  readonly queue: FairQueue;
  readonly #line = new FairQueue(SENDING_AT_ONCE);

  constructor(
    readonly setup: ProviderSetup,
    readonly provider: Provider,
  ) {
    this.queue = new FairQueue(setup.concurrency);
  }

  /** Resolves, when it is this request's turn to send, with a function that passes the turn on. */
  async #waitForLine({ gameId, signal, clock }: Calling, { photos, fileIds }: ModelRequest): Promise<() => void> {
    if (photos.every((photo) => fileIds?.has(photo))) return () => {};
    const entering = this.#line.enter(gameId, signal);
    const leave = await (clock?.pausedFor(entering) ?? entering);
    const stuck = setTimeout(leave, LONGEST_SENDING_MS);
    return () => {
      clearTimeout(stuck);
      leave();
    };
  }

  async call<T>(
    clocks: Clocks,
    calling: Calling,
    request: ModelRequest,
    send: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    const { signal, entrant } = calling;
    signal.throwIfAborted();
    const passOn = await this.#waitForLine(calling, request);
    const begin = (): void => {
      passOn();
      entrant?.onBegin();
    };
    let usage: Usage | null = null;
    let billed: number | undefined;
    let [text, { outcome }] = ['', calling];
    try {
      entrant?.onSent();
      return await underClocks(clocks, this.setup, entrant ? [signal, entrant.signal] : [signal], begin, (watched) =>
        send({
          signal: watched.signal,
          fetch: (url, init) => watched.fetch(url, SharedPhoto.fillIn(request.photos, init, passOn)),
          onUsage: (total, usd) => {
            [usage, billed] = [total, usd];
          },
          onText: (delta) => {
            text += delta;
            calling.onText?.(text);
          },
        }),
      );
    } catch (error) {
      outcome = error instanceof ModelFault ? error.kind : error === OVERTAKEN ? 'overtaken' : 'cancelled';
      throw error;
    } finally {
      passOn();
      // A call that was turned away before it wrote anything is not billed.
      const turnedAway = usage === null && text === '' && outcome !== calling.outcome;
      const usd = turnedAway ? 0 : (billed ?? estimateCost(this.setup, calling.model, usage));
      calling.onCall({ ...(usage ?? NO_USAGE), outcome, usd });
    }
  }
}
