import type { ProviderSetup } from '../catalogue.ts';
import type { Effort } from '../provider.ts';
import { AgentProvider } from '../providers/a2a/adapter.ts';
import { AnthropicProvider } from '../providers/anthropic/adapter.ts';
import { ChatProvider } from '../providers/chat/adapter.ts';
import { OllamaProvider } from '../providers/ollama/adapter.ts';
import { ResponsesProvider } from '../providers/responses/adapter.ts';
import { SCRIPTED_SETUP, ScriptedProvider } from '../providers/scripted/adapter.ts';
import { Backend } from './backend.ts';

const ADAPTERS = {
  anthropic: AnthropicProvider,
  responses: ResponsesProvider,
  chat: ChatProvider,
  ollama: OllamaProvider,
  a2a: AgentProvider,
  scripted: ScriptedProvider,
};

export function createBackends(setups: Record<string, ProviderSetup>, effort: Effort): Record<string, Backend> {
  const backends: Record<string, Backend> = {};
  for (const [name, setup] of Object.entries({ ...setups, scripted: SCRIPTED_SETUP })) {
    backends[name] = new Backend(setup, new ADAPTERS[setup.api](setup, effort));
  }
  return backends;
}
