import OpenAI from 'openai';
import type { ProviderSetup } from '../../catalogue.ts';
import { downFault, endedEarlyFault, ModelFault } from '../../faults.ts';
import type { Connection, Effort, FileStore, ModelRequest, Provider, Reply, Traits } from '../../provider.ts';
import { ChatProvider } from '../chat/adapter.ts';
import { ResponsesClient } from './client.ts';
import { failureOf, faultOf, lacksRoute } from './failures.ts';
import { OpenAiFiles } from './files.ts';
import {
  isNamedAsReasoner,
  MIN_CACHED_TOKENS,
  type Options,
  optionsFor,
  turnedDown,
  type Unwanted,
} from './options.ts';
import { toBody } from './request.ts';
import { readStream, settle } from './stream.ts';

/** What this server has shown about one model. A gateway may serve one model by one API and the next by the other. */
interface ModelFacts {
  api?: 'responses' | 'chat';
  hasReasoned: boolean;
  unwanted: Set<Unwanted>;
}

/** A 404 to throw for a server that answers any path with 200 and a web page or a note. */
function noRoute(): Error {
  return new OpenAI.APIError(404, undefined, undefined, undefined);
}

/** OpenAI's Responses API, or chat completions at a base URL that offers only those. */
export class ResponsesProvider implements Provider {
  readonly #known = new Map<string, ModelFacts>();
  readonly #chat: ChatProvider;
  readonly #files: OpenAiFiles;

  constructor(
    private readonly setup: ProviderSetup,
    private readonly effort: Effort,
  ) {
    this.#chat = new ChatProvider(setup, effort);
    this.#files = new OpenAiFiles(setup);
  }

  get files(): FileStore | undefined {
    const anyByChat = [...this.#known.values()].some(({ api }) => api === 'chat');
    return this.#files.usable && !anyByChat ? this.#files : undefined;
  }

  #about(model: string): ModelFacts {
    const known = this.#known.get(model) ?? { hasReasoned: false, unwanted: new Set() };
    this.#known.set(model, known);
    return known;
  }

  #options(
    model: string,
    { cache, json, effort = this.effort }: Pick<ModelRequest, 'cache' | 'effort' | 'json'>,
    warmUp: boolean,
    dropped: Unwanted[] = [],
  ): Options {
    const { hasReasoned, unwanted } = this.#about(model);
    const reasons = hasReasoned || isNamedAsReasoner(model);
    return optionsFor(
      { model, effort, reasons, cache, warmUp, json: json !== undefined },
      new Set([...unwanted, ...dropped]),
    );
  }

  /** A model that reasons is not asked to think aloud even where its summaries are withheld, as it would think twice. */
  async traits(model: string): Promise<Traits> {
    const { api, hasReasoned, unwanted } = this.#about(model);
    if (api === 'chat') return this.#chat.traits(model);
    const reasons = hasReasoned || (isNamedAsReasoner(model) && !unwanted.has('effort') && !unwanted.has('reasoning'));
    const { breakpoints, prewarm, warmUpCap } = this.#options(model, { cache: true }, true);
    const { thinksAloud, warning } = await this.#chat.traits(model);
    return {
      thinksAloud: !reasons && thinksAloud,
      warning,
      minCachedTokens: breakpoints && (prewarm || warmUpCap) ? MIN_CACHED_TOKENS : null,
    };
  }

  /** Sends again without each option that is turned down. Resolves with undefined if the model must go by chat. */
  async #send<T>(
    model: string,
    request: ModelRequest,
    warmUp: boolean,
    send: (body: ReturnType<typeof toBody>) => Promise<T>,
  ): Promise<T | undefined> {
    const known = this.#about(model);
    const dropped: Unwanted[] = [];
    while (known.api !== 'chat') {
      const options = this.#options(model, request, warmUp, dropped);
      try {
        const result = await send(toBody(model, this.files ? request : withPhotos(request), options));
        // Only now is it certain that these options were the trouble.
        for (const option of dropped) known.unwanted.add(option);
        known.api = 'responses';
        this.#files.hasResponses = true;
        return result;
      } catch (error) {
        const failure = failureOf(error);
        const option = failure && turnedDown(failure, options);
        if (option) dropped.push(option);
        else if (!lacksRoute(error)) throw faultOf(error, this.setup, model, request);
        // A path that has answered before is missing only for a moment.
        else if (known.api === 'responses') throw downFault(this.setup, 'had a fault on its side');
        else known.api = 'chat';
      }
    }
    return undefined;
  }

  async stream(model: string, request: ModelRequest, connection: Connection): Promise<Reply> {
    const known = this.#about(model);
    const { responses } = new ResponsesClient(this.setup, connection.fetch);
    const answered = await this.#send(model, request, false, async (body) => {
      const { data, response } = await responses
        .create({ ...body, stream: true }, { signal: connection.signal })
        .withResponse();
      const { reply, reasoned } = await readStream(data, connection, request.tools.length > 0 && !request.toolsClosed);
      known.hasReasoned ||= reasoned;
      if (reply) return reply;
      throw /html|json/.test(response.headers.get('content-type') ?? '') ? noRoute() : endedEarlyFault(this.setup);
    });
    if (answered) return answered;
    try {
      return await this.#chat.stream(model, withPhotos(request), connection);
    } catch (error) {
      // If chat turns the call away too, the model or the address may be what is wrong, so nothing has been learned.
      const turnedAway = error instanceof ModelFault && (error.kind === 'unknown-model' || error.kind === 'rejected');
      if (turnedAway && known.api === 'chat') known.api = undefined;
      throw error;
    }
  }

  async warm(model: string, request: ModelRequest, connection: Connection): Promise<void> {
    const client = new ResponsesClient(this.setup, connection.fetch);
    const warmed = await this.#send(model, request, true, async (body) => {
      const ending = settle(await client.post('/responses', { body, signal: connection.signal }), connection);
      if (!ending?.status) throw noRoute();
      return true;
    });
    if (!warmed) throw new ModelFault('rejected', `${this.setup.label} has no cache to warm at this address.`, {});
  }

  check(model: string): Promise<boolean> {
    return this.#chat.check(model);
  }
}

function withPhotos(request: ModelRequest): ModelRequest {
  return { ...request, fileIds: undefined };
}
