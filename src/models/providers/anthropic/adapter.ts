import Anthropic from '@anthropic-ai/sdk';
import type { ProviderSetup } from '../../catalogue.ts';
import {
  blindFault,
  classify,
  deprecationWarning,
  ModelFault,
  noFileFault,
  retiredFault,
  unreachableFault,
} from '../../faults.ts';
import {
  CHECK_MS,
  type Checked,
  type Connection,
  FILE_LIFE_SECONDS,
  type FileStore,
  LOOKUP_MS,
  type Provider,
  type Reply,
  type SentRequest,
  type Traits,
} from '../../provider.ts';
import { type Abilities, abilitiesFrom, guessAbilities, minCachedTokens, tuningFor } from './abilities.ts';
import { readStream, toMessages, toUsage } from './messages.ts';

/** The key can act in several workspaces, and none was named; or the one that was named is not the key's. */
export class WorkspaceFault extends ModelFault {
  constructor({ workspaceId }: ProviderSetup) {
    const problem = workspaceId
      ? 'Anthropic does not know that workspace for this key.'
      : 'This Anthropic key is not tied to one workspace, so Anthropic needs to be told which to use.';
    const fix =
      'The host must set ANTHROPIC_WORKSPACE_ID to an id from platform.claude.com/settings/workspaces, and restart Piecemind';
    super('key', problem, { fix, retry: 'after-fix' });
  }
}

export class AnthropicProvider implements Provider {
  readonly files: FileStore = {
    upload: async (jpeg, signal) => {
      const file = new File([jpeg as Uint8Array<ArrayBuffer>], 'board.jpg', { type: 'image/jpeg' });
      try {
        return (await this.#client().files.upload({ file, expires_in_seconds: FILE_LIFE_SECONDS }, { signal })).id;
      } catch (error) {
        throw this.#fault(error, '');
      }
    },
    delete: async (id, signal) => {
      try {
        await this.#client().files.delete(id, null, { signal });
      } catch (error) {
        if (!(error instanceof Anthropic.NotFoundError)) throw this.#fault(error, '');
      }
    },
  };
  readonly #abilities = new Map<string, Promise<Abilities>>();

  constructor(private readonly setup: ProviderSetup) {}

  #client(fetch?: Connection['fetch']): Anthropic {
    // With no key given, the SDK would go looking for other credentials on the machine.
    const apiKey = this.setup.key ?? 'unset';
    const { workspaceId } = this.setup;
    const defaultHeaders = workspaceId ? { 'anthropic-workspace-id': workspaceId } : undefined;
    return new Anthropic({ defaultHeaders, apiKey, baseURL: this.setup.url, maxRetries: 0, logLevel: 'off', fetch });
  }

  #lookUp(model: string): Promise<Abilities> {
    let abilities = this.#abilities.get(model);
    if (!abilities) {
      abilities = this.#client()
        .models.retrieve(model, null, { signal: AbortSignal.timeout(LOOKUP_MS) })
        .then(abilitiesFrom)
        .catch(() => guessAbilities(model));
      this.#abilities.set(model, abilities);
    }
    return abilities;
  }

  #requireUsable(model: string, { lifecycle, sees }: Abilities): void {
    if (lifecycle === 'retired') throw retiredFault(this.setup, model);
    if (!sees) throw blindFault(model);
  }

  #fault(error: unknown, model: string, ownText?: string): ModelFault {
    if (error instanceof ModelFault) return error;
    if (!(error instanceof Anthropic.APIError) || error instanceof Anthropic.APIConnectionError) {
      return unreachableFault(this.setup, error);
    }
    const { status, headers, type, errorCode } = error;
    const message = error.apiMessage ?? '';
    if (/anthropic-workspace-id/.test(message) || (status === 404 && /workspace/i.test(message)))
      return new WorkspaceFault(this.setup);
    if (errorCode?.startsWith('file_') || (status !== undefined && status < 500 && /\bfile(?:_id)?\b/i.test(message)))
      return noFileFault(this.setup);
    return classify({ status, headers, code: `${type} ${errorCode}`, message }, this.setup, model, ownText);
  }

  async traits(model: string): Promise<Traits> {
    const { thinking, sees, lifecycle, retiresAt } = await this.#lookUp(model);
    // Anthropic refuses a warm-up that has a thinking budget, so a model that needs one is not warmed.
    const warms = sees && thinking !== 'enabled';
    return {
      // The pattern is Claude 5 and later, such as claude-sonnet-5-5, which may refuse to think aloud.
      thinksAloud: thinking === null && !/claude-[a-z]+-(?:[5-9]|\d\d)/.test(model),
      minCachedTokens: warms ? minCachedTokens(model) : null,
      ...(lifecycle === 'deprecated' && { warning: deprecationWarning(this.setup, retiresAt) }),
      ...(lifecycle === 'retired' && { warning: retiredFault(this.setup, model).message }),
    };
  }

  async stream(model: string, request: SentRequest, connection: Connection): Promise<Reply> {
    const abilities = await this.#lookUp(model);
    this.#requireUsable(model, abilities);
    const body = { model, stream: true as const, ...tuningFor(abilities, request), ...toMessages(request) };
    try {
      const events = await this.#client(connection.fetch).messages.create(body, { signal: connection.signal });
      return await readStream(events, this.setup, connection);
    } catch (error) {
      const plainer = withoutRejected(abilities, request, error);
      if (!plainer) throw this.#fault(error, model, request.prompt.own);
      this.#abilities.set(model, Promise.resolve(plainer));
      return this.stream(model, request, connection);
    }
  }

  async warm(model: string, request: SentRequest, connection: Connection): Promise<void> {
    const tuning = tuningFor(await this.#lookUp(model), { effort: request.effort });
    const body = { model, ...tuning, ...toMessages(request), max_tokens: 0 };
    try {
      const { usage } = await this.#client(connection.fetch).messages.create(body, { signal: connection.signal });
      connection.onUsage(toUsage(usage));
    } catch (error) {
      throw this.#fault(error, model);
    }
  }

  async check(model: string): Promise<Checked> {
    const { models } = this.#client();
    try {
      const info = await models.retrieve(model, null, { timeout: CHECK_MS });
      const abilities = abilitiesFrom(info);
      this.#abilities.set(model, Promise.resolve(abilities));
      this.#requireUsable(model, abilities);
      const { warning } = await this.traits(model);
      return { isListed: true, warnings: warning ? [warning] : [] };
    } catch (error) {
      // A proxy without the Models API says "not found" of every model.
      const hasList = (): Promise<boolean> => models.list(null, { timeout: CHECK_MS }).then(Boolean, () => false);
      const fault = this.#fault(error, model);
      if (fault !== error && fault.kind === 'unknown-model' && !(await hasList())) return { isListed: false };
      throw fault;
    }
  }
}

/** A guess at what a model takes can be wrong. The 400 names the parameter, and the call goes again without it. */
function withoutRejected(abilities: Abilities, { json }: SentRequest, error: unknown): Abilities | undefined {
  const message = error instanceof Anthropic.BadRequestError ? (error.apiMessage ?? '') : '';
  if (json && abilities.json && /\bformat\b|schema|structured|output_config(?!\.effort)/i.test(message))
    return { ...abilities, json: false };
  if (abilities.efforts.length > 0 && /effort|output_config/.test(message)) return { ...abilities, efforts: [] };
  if (abilities.thinking && /thinking/.test(message) && !/^messages/.test(message)) {
    return { ...abilities, thinking: abilities.thinking === 'adaptive' ? 'enabled' : null };
  }
  return undefined;
}
