import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type AgentCard, CancelTaskRequest, GetTaskRequest, SendMessageRequest, TaskState } from '@a2a-js/sdk';
import type { ProviderSetup } from '../../catalogue.ts';
import { endedEarlyFault, ModelFault, safeDetail } from '../../faults.ts';
import {
  CHECK_MS,
  type Checked,
  type Connection,
  type ModelRequest,
  NO_USAGE,
  openingParts,
  type Provider,
  type Reply,
} from '../../provider.ts';
import { asLegacy, CardCache, clientFor } from './card.ts';
import { TaskProgress } from './progress.ts';
import { agentFetch, signInAdvice } from './wire.ts';

const FIRST_POLL_MS = 100;
const LONGEST_POLL_MS = 1000;
const CANCEL_MS = 3000;
const NO_SUCH_METHOD = -32601;
const INTERNAL_ERROR = -32603;
const ASK_OWNER = "Tell the agent's owner, or give this piece type another model";

/** An agent need not remember anything, so a reminder comes with the whole prompt and with what the agent said. */
function toMessage(request: ModelRequest): SendMessageRequest {
  const { prompt, rounds } = request;
  const parts = [
    { text: prompt.system },
    ...openingParts<object>(
      request,
      (raw, _, isLast) => ({ raw, mediaType: 'image/jpeg', filename: isLast ? 'board.jpg' : 'earlier.jpg' }),
      (text) => ({ text }),
    ),
    ...rounds.map(({ reply, response }) => ({ text: `You answered:\n${reply.text}\n\n${response}` })),
  ];
  return SendMessageRequest.fromJSON({
    message: { messageId: randomUUID(), role: 'ROLE_USER', parts },
    // With a history, the agent would send the photo back. Returning at once gives us the id that a cancel needs.
    configuration: { acceptedOutputModes: ['text/plain'], historyLength: 0, returnImmediately: true },
  });
}

/** The JSON-RPC code of an error. The SDK wraps an error that came inside a stream, so its causes are searched too. */
function codeOf(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  return 'envelopeCode' in error ? Number(error.envelopeCode) : codeOf(error.cause);
}

/** Someone else's agent, over A2A 1.0 or 0.3. Each call is a task, which is cancelled if we leave before it is over. */
export class AgentProvider implements Provider {
  readonly #cards: CardCache;

  constructor(private readonly setup: ProviderSetup) {
    this.#cards = new CardCache(setup);
  }

  check(): Promise<Checked> {
    return this.#cards.check(AbortSignal.timeout(CHECK_MS * this.setup.timeoutFactor));
  }

  async stream(_model: string, request: ModelRequest, connection: Connection): Promise<Reply> {
    connection.onUsage(NO_USAGE, 0);
    try {
      const card = await this.#cards.read(connection.signal);
      return await this.#run(card, request, connection).catch(async (error: unknown) => {
        if (codeOf(error) !== NO_SUCH_METHOD) throw error;
        const reply = await this.#run(asLegacy(card), request, connection);
        this.#cards.amend(asLegacy(card));
        return reply;
      });
    } catch (error) {
      // The agent may have been set up anew, with another card.
      if (!connection.signal.aborted) this.#cards.forget();
      throw error instanceof ModelFault ? error : this.#errorFault(error, request);
    }
  }

  async #run(card: AgentCard, request: ModelRequest, { fetch, signal, onText }: Connection): Promise<Reply> {
    const reading = new AbortController();
    const client = await clientFor(card, agentFetch(this.setup, fetch, AbortSignal.any([signal, reading.signal])));
    const progress = new TaskProgress(onText);
    try {
      for await (const event of client.sendMessageStream(toMessage(request))) {
        progress.add(event);
        // A task that waits for input or a sign-in may leave its stream open.
        if (!progress.isWorking) break;
      }
      // Polling is for an agent that does not stream, and for one whose stream ended before its task did.
      for (let wait = FIRST_POLL_MS; progress.isWorking; wait = Math.min(wait * 2, LONGEST_POLL_MS)) {
        if (!progress.taskId) throw endedEarlyFault(this.setup);
        await sleep(wait, undefined, { signal });
        const value = await client.getTask(GetTaskRequest.fromJSON({ id: progress.taskId, historyLength: 0 }));
        progress.add({ payload: { $case: 'task', value } });
      }
      if (progress.state === TaskState.TASK_STATE_COMPLETED) return progress.reply();
      throw this.#stateFault(progress, request);
    } finally {
      reading.abort();
      await this.#cancel(card, progress);
    }
  }

  /** Closing the connection does not stop a task. This has its own signal, since the call's may be aborted. */
  async #cancel(card: AgentCard, { taskId, state, isWorking }: TaskProgress): Promise<void> {
    const waits = state === TaskState.TASK_STATE_INPUT_REQUIRED || state === TaskState.TASK_STATE_AUTH_REQUIRED;
    if (!taskId || !(isWorking || waits)) return;
    const client = await clientFor(card, agentFetch(this.setup, fetch, AbortSignal.timeout(CANCEL_MS)));
    // The task may have ended meanwhile, and there is nothing more to do for one that will not stop.
    await client.cancelTask(CancelTaskRequest.fromJSON({ id: taskId })).catch(() => {});
  }

  /** The agent's words are shown to the table and logged, unless they repeat the token or the piece's own prompt. */
  #says(what: string, words: string, { prompt }: ModelRequest): string {
    return `${this.setup.label} ${what}${safeDetail(words, [this.setup.key ?? '', prompt.own])}.`;
  }

  #stateFault({ state, words }: TaskProgress, request: ModelRequest): ModelFault {
    const says = (what: string): string => this.#says(what, words, request);
    switch (state) {
      case TaskState.TASK_STATE_REJECTED:
        return new ModelFault('refusal', says('turned the task down'), { fix: ASK_OWNER });
      case TaskState.TASK_STATE_INPUT_REQUIRED:
        return new ModelFault('rejected', says('asked a question instead of moving'), {
          fix: 'Put the answer in the rules or the instruction, then undo the turn and play it again',
        });
      case TaskState.TASK_STATE_AUTH_REQUIRED:
        return new ModelFault('key', says('wants a sign-in'), { fix: signInAdvice(this.setup), retry: 'after-fix' });
      case TaskState.TASK_STATE_CANCELED:
        return new ModelFault('rejected', says('cancelled the task'), { retry: 'soon' });
      default:
        return new ModelFault('down', says('failed at the task'), { retry: 'soon' });
    }
  }

  /** The SDK's own messages quote whole responses, so the error is not kept as a cause for the log. */
  #errorFault(error: unknown, request: ModelRequest): ModelFault {
    const code = codeOf(error);
    if (code === undefined) {
      if (error instanceof TypeError && error.message === 'terminated') return endedEarlyFault(this.setup);
      return new ModelFault('down', `${this.setup.label} sent an answer that is not A2A.`, { fix: ASK_OWNER });
    }
    const { message } = ((error as Error).cause ?? error) as Error;
    return code === INTERNAL_ERROR
      ? new ModelFault('down', this.#says('had a fault on its side', message, request), { retry: 'soon' })
      : new ModelFault('rejected', this.#says('rejected the request', message, request), { fix: ASK_OWNER });
  }
}
