import { createHash } from 'node:crypto';
import type { ProviderSetup } from '../../catalogue.ts';
import type { Checked, Connection, Provider, Reply, SentRequest, Traits } from '../../provider.ts';
import { guessAbilities, minCachedTokens } from '../anthropic/abilities.ts';
import { MIN_CACHED_TOKENS, takesCacheMarks } from '../responses/options.ts';
import { objectsOf, ServerError, send, throwIfError, toFault } from '../wire.ts';
import { BaseUrl } from './base-url.ts';
import { checkModel } from './check.ts';
import { toMessages } from './messages.ts';
import { blamed, type OptionalField, optionalFieldsFor } from './optional-fields.ts';
import { readStream } from './stream.ts';
import { reportUsage } from './usage.ts';

/** Chat completions have no call without output, so a warm-up buys these few tokens. */
const WARM_UP_TOKENS = 16;

/** Models whose thinking a router passes on. */
const ROUTED_THINKERS = /gemini-(?!1\.|2\.0)|gpt-[5-9]/;

/** Any server that speaks OpenAI's chat completions. What sets one apart is in its row of the catalogue. */
export class ChatProvider implements Provider {
  /** The optional fields that a model has turned down, each as "<model> <field's name>". */
  readonly #unwanted = new Set<string>();
  readonly #reasoners = new Set<string>();
  readonly #baseUrl: BaseUrl;

  constructor(private readonly setup: ProviderSetup) {
    this.#baseUrl = new BaseUrl(setup);
  }

  #optionalFields(model: string, request: Pick<SentRequest, 'effort' | 'json'>): OptionalField[] {
    return optionalFieldsFor(this.setup, model, request).filter(({ name }) => !this.#unwanted.has(`${model} ${name}`));
  }

  #minCachedTokens(model: string): number | null {
    if (!this.setup.marksCache?.test(model)) return null;
    if (takesCacheMarks(model)) return MIN_CACHED_TOKENS;
    // A router writes claude-haiku-4.5 where Anthropic writes claude-haiku-4-5.
    const claude = model.replace(/^.*\/|:.*$/g, '').replaceAll('.', '-');
    // A thinking budget is at least 1,024 tokens and must fit under the cap, so such a model has no cheap warm-up.
    return /claude/.test(claude) && guessAbilities(claude).thinking === 'adaptive' ? minCachedTokens(claude) : null;
  }

  /** A model is invited to think aloud until it is known to have a thinking channel. Claude, through a router, would refuse. */
  async traits(model: string): Promise<Traits> {
    const asked = this.#optionalFields(model, { effort: 'medium' }).map(({ name }) => name);
    const thinks = asked.includes('thinking') || (asked.includes('reasoning') && ROUTED_THINKERS.test(model));
    return {
      thinksAloud: !thinks && !/claude/i.test(model) && !this.#reasoners.has(model),
      minCachedTokens: this.#minCachedTokens(model),
    };
  }

  #post<T>(
    model: string,
    request: SentRequest,
    sent: Pick<OptionalField, 'fields'>[],
    { fetch, signal }: Connection,
    read: (response: Response) => Promise<T>,
  ): Promise<T> {
    const marked = request.cache && this.#minCachedTokens(model) !== null;
    // Each of OpenRouter's providers has its own cache. It picks one by the first message, which differs by piece.
    const session = marked && { session_id: createHash('sha256').update(request.prompt.system).digest('hex') };
    const fields = sent.map((option) => option.fields);
    const body = Object.assign({ model, stream: true, ...session }, ...fields, toMessages(request, marked));
    return this.#baseUrl.use((base) =>
      send(this.setup, `${base}/chat/completions`, { body, fetch, signal }).then(read),
    );
  }

  async stream(model: string, request: SentRequest, connection: Connection): Promise<Reply> {
    const optionalFields = this.#optionalFields(model, request);
    const read = (response: Response): Promise<Reply> => readStream(response, this.setup, connection);
    const dropped: OptionalField[] = [];
    for (;;) {
      const sent = optionalFields.filter((option) => !dropped.includes(option));
      try {
        const reply = await this.#post(model, request, sent, connection, read);
        // The dropped fields are remembered only now, since only an answer proves that they were the cause.
        for (const { name } of dropped) this.#unwanted.add(`${model} ${name}`);
        if (reply.thinking) this.#reasoners.add(model);
        return reply;
      } catch (error) {
        const culprit = error instanceof ServerError && blamed(sent, error.failure);
        if (!culprit) throw toFault(error, this.setup, model, request.prompt.own);
        dropped.push(culprit);
      }
    }
  }

  async warm(model: string, request: SentRequest, connection: Connection): Promise<void> {
    // The warm-up asks for the same effort as the pieces will, since each effort has its own cache entry.
    const sent = [...this.#optionalFields(model, request), { fields: { max_tokens: WARM_UP_TOKENS } }];
    await this.#post(model, request, sent, connection, async (response) => {
      let counted = false;
      for await (const chunk of objectsOf(response)) {
        if (reportUsage(chunk, connection)) counted = true;
        // Once the prompt is billed it is cached, and an error can only be about the cap.
        if (!counted) throwIfError(chunk);
      }
    }).catch((error: unknown) => {
      throw toFault(error, this.setup, model);
    });
  }

  check(model: string): Promise<Checked> {
    return checkModel(this.setup, this.#baseUrl, model).catch((error: unknown) => {
      throw toFault(error, this.setup, model);
    });
  }
}
