import type { ProviderSetup } from '../../catalogue.ts';
import {
  CHECK_MS,
  type Connection,
  type ModelRequest,
  type Provider,
  type Reply,
  type Traits,
} from '../../provider.ts';
import type { Conversation } from './conversation.ts';

/** Someone else's agent, over A2A 1.0 or 0.3. The SDK is not loaded until an agent is first asked. */
export class AgentProvider implements Provider {
  #loading: Promise<Conversation> | undefined;

  constructor(private readonly setup: ProviderSetup) {}

  #conversation(): Promise<Conversation> {
    this.#loading ??= import('./conversation.ts').then(({ Conversation }) => new Conversation(this.setup));
    return this.#loading;
  }

  /** The model behind an agent is unknown, and may be one that refuses to think aloud. */
  async traits(): Promise<Traits> {
    return { thinksAloud: false, minCachedTokens: null };
  }

  async stream(_model: string, request: ModelRequest, connection: Connection): Promise<Reply> {
    return (await this.#conversation()).ask(request, connection);
  }

  async describe(): Promise<{ summary: string; warnings: string[] }> {
    return (await this.#conversation()).cards.describe(AbortSignal.timeout(CHECK_MS * this.setup.timeoutFactor));
  }

  async check(): Promise<boolean> {
    await this.describe();
    return true;
  }
}
