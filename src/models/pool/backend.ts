import type { Call, Usage } from '../../game/types.ts';
import type { ProviderSetup } from '../catalogue.ts';
import { ModelFault } from '../faults.ts';
import { costOf } from '../prices.ts';
import { type Connection, type ModelRequest, NO_USAGE, type Provider } from '../provider.ts';
import { SharedPhoto } from '../shared-photo.ts';
import { type Clocks, underClocks } from './clocks.ts';
import type { Countdown } from './countdown.ts';
import { FairQueue } from './fair-queue.ts';
import type { Pass } from './gate.ts';
import { type HedgedCall, OVERTAKEN } from './stragglers.ts';

/** How many requests may upload their photos at once. More would share the same uplink, and all be late. */
const SENDING_AT_ONCE = 3;
/** A stuck upload gives up its place in the send queue after this long. Its own time-outs still apply. */
const LONGEST_SENDING_MS = 15_000;

export interface CallOptions {
  gameId: number;
  /** The model's name, without its provider's. */
  model: string;
  signal: AbortSignal;
  /** The outcome to record if the call succeeds. */
  outcome: string;
  /** The time that the piece has left. It is paused while the call waits in the send queue. */
  clock?: Countdown;
  pass: Pass;
  hedge?: HedgedCall;
  onSend(): (call: Omit<Call, 'model'>) => void;
  onText?(text: string): void;
}

function withOutputOf(text: string, usage: Usage | null): Usage | null {
  return usage && { ...usage, output: Math.max(usage.output, Math.ceil(Buffer.byteLength(text) / 4)) };
}

/** One provider, with its queues. It makes single calls, and retries nothing. */
export class Backend {
  /** Limits how many conversations run at once. Each keeps its place through its retries and tool rounds. */
  readonly queue: FairQueue;
  readonly #sendQueue = new FairQueue(SENDING_AT_ONCE);

  constructor(
    readonly setup: ProviderSetup,
    readonly provider: Provider,
  ) {
    this.queue = new FairQueue(setup.concurrency);
  }

  /**
   * Waits for a place in the send queue, if the request holds a photo. Resolves with a function that frees the place.
   */
  async #waitToSend({ gameId, signal, clock }: CallOptions, { photos, fileIds }: ModelRequest): Promise<() => void> {
    if (photos.every((photo) => fileIds?.has(photo))) return () => {};
    const entering = this.#sendQueue.enter(gameId, signal);
    const leave = await (clock?.pausedFor(entering) ?? entering);
    const stuck = setTimeout(leave, LONGEST_SENDING_MS);
    return () => {
      clearTimeout(stuck);
      leave();
    };
  }

  async call<T>(
    clocks: Clocks,
    callOptions: CallOptions,
    request: ModelRequest,
    send: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    const { signal, hedge, pass } = callOptions;
    signal.throwIfAborted();
    const release = await this.#waitToSend(callOptions, request);
    const onBegin = (): void => {
      release();
      hedge?.onBegin();
    };
    const hooks = { onBegin, onResponse: pass.onResponse };
    let settle: ReturnType<CallOptions['onSend']> | undefined;
    let usage: Usage | null = null;
    let billed: number | undefined;
    let [text, { outcome }] = ['', callOptions];
    try {
      pass.confirm();
      settle = callOptions.onSend();
      hedge?.onSent();
      return await underClocks(clocks, this.setup, hedge ? [signal, hedge.signal] : [signal], hooks, (watched) =>
        send({
          signal: watched.signal,
          fetch: (url, init) => watched.fetch(url, SharedPhoto.fillIn(request.photos, init, release)),
          onUsage: (total, usd) => {
            [usage, billed] = [total, usd];
            pass.onUsage(total);
          },
          onText: (delta) => {
            text += delta;
            callOptions.onText?.(text);
          },
        }),
      );
    } catch (error) {
      outcome = error instanceof ModelFault ? error.kind : error === OVERTAKEN ? 'overtaken' : 'cancelled';
      throw error;
    } finally {
      release();
      // A call that was turned away before it wrote anything is not billed.
      const turnedAway = usage === null && text === '' && outcome !== callOptions.outcome;
      // Output is reported at the end of a call, so a call that broke off is counted by what it had written.
      if (outcome !== callOptions.outcome && text) usage = withOutputOf(text, usage);
      const cost = costOf(this.setup, callOptions.model, usage, turnedAway ? 0 : billed);
      settle?.({ ...(usage ?? NO_USAGE), outcome, ...cost });
    }
  }
}
