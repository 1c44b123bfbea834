import { missingKey, type ProviderSetup } from '../catalogue.ts';
import { ModelFault } from '../faults.ts';
import type { Effort, Provider } from '../provider.ts';
import { SCRIPTED_SETUP, ScriptedProvider } from '../providers/scripted/adapter.ts';
import { Backend } from './backend.ts';

type Adapter = new (setup: ProviderSetup, effort: Effort) => Provider;

/** An adapter and its SDK are loaded only for a provider that the host has set up. */
const ADAPTERS: Record<ProviderSetup['api'], () => Promise<Adapter>> = {
  anthropic: async () => (await import('../providers/anthropic/adapter.ts')).AnthropicProvider,
  responses: async () => (await import('../providers/responses/adapter.ts')).ResponsesProvider,
  chat: async () => (await import('../providers/chat/adapter.ts')).ChatProvider,
  ollama: async () => (await import('../providers/ollama/adapter.ts')).OllamaProvider,
  a2a: async () => (await import('../providers/a2a/adapter.ts')).AgentProvider,
  scripted: async () => ScriptedProvider,
};

/** Takes the adapter's place while its key is not set. Only a turn that was resumed without the key gets this far. */
function withoutKey({ label, prefix }: ProviderSetup): Provider {
  const refuse = async (): Promise<never> => {
    throw new ModelFault('key', `There is no key for ${label}.`, {
      fix: `The host must set ${prefix}_API_KEY and restart Piecemind`,
      retry: 'after-fix',
    });
  };
  return { traits: async () => ({ thinksAloud: false, minCachedTokens: null }), stream: refuse, check: refuse };
}

export async function createBackends(
  setups: Record<string, ProviderSetup>,
  effort: Effort,
): Promise<Record<string, Backend>> {
  const backends: Record<string, Backend> = {};
  for (const [name, setup] of Object.entries({ ...setups, scripted: SCRIPTED_SETUP })) {
    const provider = missingKey(setup) ? withoutKey(setup) : new (await ADAPTERS[setup.api]())(setup, effort);
    backends[name] = new Backend(setup, provider);
  }
  return backends;
}
