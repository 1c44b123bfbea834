import { z } from 'zod';
import type { ProviderSetup } from '../../catalogue.ts';
import { blindFault, cutOffFault, endedEarlyFault, isPassing, isTooLong, ModelFault } from '../../faults.ts';
import {
  CHECK_MS,
  type Checked,
  type Connection,
  LOOKUP_MS,
  MAX_OUTPUT_TOKENS,
  type Provider,
  type Reply,
  type SentRequest,
  type Traits,
} from '../../provider.ts';
import { ChatProvider } from '../chat/adapter.ts';
import { words } from '../lenient.ts';
import { ask, isNoRoute, ServerError, send, toFault } from '../wire.ts';
import { ContextLength, tokensNeeded } from './context.ts';
import { readStream, toMessages } from './messages.ts';

const showShape = z
  .object({
    capabilities: z.array(z.string()).optional(),
    model_info: z.record(z.string(), z.unknown()).nullish(),
    parameters: words,
  })
  .refine((shown) => shown.capabilities ?? shown.model_info);
const tagsShape = z.object({ models: z.array(z.object({ name: z.string() })) });

/** For a model that does not say how long a context it can take. */
const LONGEST_CONTEXT = 262_144;

/** Ollama unloads a model after five idle minutes, and a table often takes longer than that over a turn. */
const KEEP_ALIVE = '1h';

interface ModelFacts {
  thinks: boolean;
  context: ContextLength;
}

/** Ollama's own API, since its chat completions cannot set the context length, and drop what does not fit in silence. */
export class OllamaProvider implements Provider {
  readonly #facts = new Map<string, ModelFacts>();
  readonly #root: string;
  /** For a server that offers only chat completions, as some proxies do. */
  readonly #chat: ChatProvider;
  #chatOnly = false;

  constructor(private readonly setup: ProviderSetup) {
    this.#root = setup.url.replace(/\/(?:v1(?:\/chat\/completions)?|api(?:\/chat)?)$/, '');
    this.#chat = new ChatProvider(setup);
  }

  /** Asks Ollama about a model, and remembers the answer. Null if the server lacks Ollama's own API. */
  async #lookUp(model: string, signal: AbortSignal): Promise<ModelFacts | null> {
    if (this.#chatOnly) return null;
    const known = this.#facts.get(model);
    if (known) return known;
    let answer: unknown;
    try {
      answer = await ask(this.setup, `${this.#root}/api/show`, { body: { model }, signal });
    } catch (error) {
      const fault = toFault(error, this.setup, model);
      if (fault.kind === 'unknown-model' && error instanceof ServerError && error.failure.message.includes(model))
        throw await this.#notPulledFault(model);
      if (isPassing(fault)) throw fault;
      // A proxy may forbid the path. That is not remembered, in case the refusal passes.
      if (!isNoRoute(error)) return null;
    }
    const shown = showShape.safeParse(answer).data;
    this.#chatOnly = !shown;
    if (!shown) return null;
    // Some releases answer for a text-only model as if nothing were missing.
    if (shown.capabilities?.includes('vision') === false) throw blindFault(model);
    const info = shown.model_info ?? {};
    const most = Number(info[`${info['general.architecture']}.context_length`]) || LONGEST_CONTEXT;
    const least = Number(/^num_ctx\s+(\d+)/m.exec(shown.parameters)?.[1] ?? 0);
    const thinks = shown.capabilities?.includes('thinking') ?? false;
    // Calls that looked it up together must still share one context.
    const facts = this.#facts.get(model) ?? { thinks, context: new ContextLength(least, most) };
    this.#facts.set(model, facts);
    return facts;
  }

  async #notPulledFault(model: string): Promise<ModelFault> {
    const tags = await ask(this.setup, `${this.#root}/api/tags`, { signal: AbortSignal.timeout(LOOKUP_MS) }).catch(
      () => undefined,
    );
    // The usual slip is a tag left out, which Ollama reads as ":latest".
    const family = `${model.split(':')[0]}:`;
    const alike = tagsShape.safeParse(tags).data?.models.find(({ name }) => name.startsWith(family));
    const hint = alike ? `, but it has ${alike.name}` : '';
    return new ModelFault('unknown-model', `${this.setup.label} has no model called ${model}${hint}.`, {
      fix: `The host must run "ollama pull ${model}", or correct PIECEMIND_MODELS and restart Piecemind`,
      retry: 'after-fix',
    });
  }

  async traits(model: string): Promise<Traits> {
    const facts = await this.#lookUp(model, AbortSignal.timeout(LOOKUP_MS)).catch(() => null);
    return facts ? { thinksAloud: !facts.thinks, minCachedTokens: null } : this.#chat.traits(model);
  }

  async stream(model: string, request: SentRequest, connection: Connection): Promise<Reply> {
    const facts = await this.#lookUp(model, connection.signal);
    if (!facts) return this.#chat.stream(model, request, connection);
    const { thinks, context } = facts;
    const length = context.fit(tokensNeeded(request, thinks));
    const body = {
      model,
      stream: true,
      keep_alive: KEEP_ALIVE,
      ...toMessages(request),
      ...(request.json && { format: request.json.schema }),
      ...(thinks && { think: true }),
      // With `truncate`, Ollama drops the photo from a long prompt. With `shift`, it drops the rules during a long
      // answer.
      truncate: false,
      shift: false,
      options: { num_ctx: length, num_predict: MAX_OUTPUT_TOKENS },
    };
    try {
      const { fetch, signal } = connection;
      const response = await send(this.setup, `${this.#root}/api/chat`, { body, fetch, signal });
      const { reply, doneReason, promptTokens } = await readStream(response, connection);
      if (doneReason === 'stop') return reply;
      if (doneReason !== 'length') throw endedEarlyFault(this.setup);
      // The context may have ended the answer before the cap did, so Retry gets room for all of it.
      context.fit(promptTokens + MAX_OUTPUT_TOKENS);
      throw cutOffFault();
    } catch (error) {
      if (isNoRoute(error)) {
        this.#chatOnly = true;
      } else if (error instanceof ServerError && isTooLong(error.failure) && length < context.most) {
        // Our count of tokens was only an estimate, so the call goes again with a longer context.
        context.fit(length * 1.5);
      } else {
        const fault = toFault(error, this.setup, model, request.prompt.own);
        if (fault.kind === 'rejected') context.forget();
        throw fault;
      }
      return this.stream(model, request, connection);
    }
  }

  async check(model: string): Promise<Checked> {
    return (await this.#lookUp(model, AbortSignal.timeout(CHECK_MS))) ? { isListed: true } : this.#chat.check(model);
  }
}
