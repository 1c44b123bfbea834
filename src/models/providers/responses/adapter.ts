import type { ProviderSetup } from '../../catalogue.ts';
import { downFault, endedEarlyFault, ModelFault } from '../../faults.ts';
import type { Checked, Connection, FileStore, Provider, Reply, SentRequest, Traits } from '../../provider.ts';
import { ChatProvider } from '../chat/adapter.ts';
import { parseJson } from '../lenient.ts';
import { ServerError, send } from '../wire.ts';
import { failureOf, faultOf, lacksRoute } from './failures.ts';
import { OpenAiFiles } from './files.ts';
import { isNamedAsReasoner, MIN_CACHED_TOKENS, optionsFor, turnedDown, type Unwanted } from './options.ts';
import { toBody } from './request.ts';
import { isJson, readStream, settle } from './stream.ts';

/** What this server has shown about one model. A gateway may serve one model by one API and the next by the other. */
interface ModelFacts {
  api?: 'responses' | 'chat';
  hasReasoned: boolean;
  unwanted: Set<Unwanted>;
}

/** Stands for the 404 that a server should have sent. */
const NO_ROUTE = new ServerError('', 404);

/** OpenAI's Responses API, or chat completions at a base URL that offers only those. */
export class ResponsesProvider implements Provider {
  readonly #known = new Map<string, ModelFacts>();
  readonly #chat: ChatProvider;
  readonly #files: OpenAiFiles;

  constructor(private readonly setup: ProviderSetup) {
    this.#chat = new ChatProvider(setup);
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

  /** A model that reasons is not asked to think aloud even where its summaries are withheld, as it would think twice. */
  async traits(model: string): Promise<Traits> {
    const { api, hasReasoned, unwanted } = this.#about(model);
    const byChat = await this.#chat.traits(model);
    if (api === 'chat') return byChat;
    const reasons = hasReasoned || (isNamedAsReasoner(model) && !unwanted.has('effort') && !unwanted.has('reasoning'));
    const warmUp = optionsFor(model, { effort: 'medium', cache: true }, { hasReasoned, unwanted }, true);
    const warms = warmUp.breakpoints && (warmUp.prewarm || warmUp.warmUpCap);
    return { thinksAloud: !reasons && byChat.thinksAloud, minCachedTokens: warms ? MIN_CACHED_TOKENS : null };
  }

  /** Sends again without each option that is turned down. Resolves with undefined if the model must go by chat. */
  async #send<T>(
    model: string,
    request: SentRequest,
    { fetch, signal }: Connection,
    warmUp: boolean,
    read: (response: Response) => Promise<T>,
  ): Promise<T | undefined> {
    const known = this.#about(model);
    const dropped: Unwanted[] = [];
    while (known.api !== 'chat') {
      const unwanted = new Set([...known.unwanted, ...dropped]);
      const options = optionsFor(model, request, { ...known, unwanted }, warmUp);
      const body = { ...toBody(model, this.files ? request : withPhotos(request), options), stream: !warmUp };
      try {
        const result = await read(await send(this.setup, `${this.setup.url}/responses`, { body, fetch, signal }));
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

  async stream(model: string, request: SentRequest, connection: Connection): Promise<Reply> {
    const known = this.#about(model);
    const answered = await this.#send(model, request, connection, false, async (response) => {
      const { reply, reasoned } = await readStream(
        response,
        connection,
        request.tools.length > 0 && !request.toolsClosed,
      );
      known.hasReasoned ||= reasoned;
      if (reply) return reply;
      throw isJson(response) ? NO_ROUTE : endedEarlyFault(this.setup);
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

  async warm(model: string, request: SentRequest, connection: Connection): Promise<void> {
    const warmed = await this.#send(model, request, connection, true, async (response) => {
      if (!settle(parseJson(await response.text()), connection)?.status) throw NO_ROUTE;
      return true;
    });
    if (!warmed) throw new ModelFault('rejected', `${this.setup.label} has no cache to warm at this address.`, {});
  }

  check(model: string): Promise<Checked> {
    return this.#chat.check(model);
  }
}

function withPhotos(request: SentRequest): SentRequest {
  return { ...request, fileIds: undefined };
}
