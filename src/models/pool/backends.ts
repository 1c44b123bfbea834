import { missingKey, type ProviderSetup } from '../catalogue.ts';
import { noKeyFault } from '../faults.ts';
import type { Provider } from '../provider.ts';
import { SCRIPTED_SETUP, ScriptedProvider } from '../providers/scripted/adapter.ts';

export interface Backend {
  setup: ProviderSetup;
  provider: Provider;
}

type Adapter = new (setup: ProviderSetup) => Provider;

/** An adapter and its SDK are loaded only for a provider that the host has set up. */
const ADAPTERS: Record<ProviderSetup['api'], () => Promise<Adapter>> = {
  anthropic: async () => (await import('../providers/anthropic/adapter.ts')).AnthropicProvider,
  responses: async () => (await import('../providers/responses/adapter.ts')).ResponsesProvider,
  chat: async () => (await import('../providers/chat/adapter.ts')).ChatProvider,
  ollama: async () => (await import('../providers/ollama/adapter.ts')).OllamaProvider,
  a2a: async () => (await import('../providers/a2a/adapter.ts')).AgentProvider,
  scripted: async () => ScriptedProvider,
};

/** Takes the adapter's place while its key is not set. */
function withoutKey(setup: ProviderSetup): Provider {
  const refuse = (): Promise<never> => Promise.reject(noKeyFault(setup));
  return { stream: refuse, check: refuse };
}

export async function createBackends(setups: Record<string, ProviderSetup>): Promise<Record<string, Backend>> {
  const backends: Record<string, Backend> = {};
  for (const [name, setup] of Object.entries({ ...setups, scripted: SCRIPTED_SETUP })) {
    const provider = missingKey(setup) ? withoutKey(setup) : new (await ADAPTERS[setup.api]())(setup);
    backends[name] = { setup, provider };
  }
  return backends;
}
