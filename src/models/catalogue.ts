/** A provider, as data. Its variables are `<prefix>_API_KEY` and `<prefix>_BASE_URL`. */
export interface ProviderRow {
  api: 'anthropic' | 'responses' | 'chat' | 'ollama' | 'a2a' | 'scripted';
  label: string;
  prefix: string;
  url: string;
  /** The page where the host gets a key. A provider without one needs no key. */
  keyFrom?: string;
  /** Its name in the price table. */
  pricedAs?: string;
  /** How many calls may be in flight at once. */
  concurrency: number;
  /** Multiplies every time-out, for servers that send nothing while they think or load a model. */
  timeoutFactor: number;
  /** What the output cap is called, if not `max_tokens`. */
  capField?: 'max_completion_tokens';
  /** How effort is asked for, and of which models. */
  effort?: { field: 'reasoning_effort' | 'reasoning' | 'thinking_config'; models: RegExp };
  /** The path of its API, if not `/v1`. It is tried when a base URL turns out to lack it. */
  basePath?: string;
  /** The families of models for which it passes `cache_control` marks on. */
  marksCache?: RegExp;
  /** The server answers with the one model that it has loaded, whatever name is asked for. */
  anyModelName?: boolean;
  /** A path that needs the key, for checking it where the list of models is open to all. */
  keyPath?: string;
}

/** What is usual for a hosted service, and for a server of the host's own. A row says how it differs. */
const HOSTED = { api: 'chat', concurrency: 100, timeoutFactor: 2 } as const;
const LOCAL = { api: 'chat', concurrency: 1, timeoutFactor: 4 } as const;

export const PROVIDERS = {
  anthropic: {
    ...HOSTED,
    api: 'anthropic',
    label: 'Anthropic',
    prefix: 'ANTHROPIC',
    url: 'https://api.anthropic.com',
    keyFrom: 'platform.claude.com/settings/keys',
    pricedAs: 'anthropic',
    timeoutFactor: 1,
  },
  openai: {
    ...HOSTED,
    api: 'responses',
    label: 'OpenAI',
    prefix: 'OPENAI',
    url: 'https://api.openai.com/v1',
    keyFrom: 'platform.openai.com/api-keys',
    pricedAs: 'openai',
    capField: 'max_completion_tokens',
    effort: { field: 'reasoning_effort', models: /^(gpt-[5-9]|o\d)/ },
  },
  gemini: {
    ...HOSTED,
    label: 'Gemini',
    prefix: 'GEMINI',
    url: 'https://generativelanguage.googleapis.com/v1beta/openai',
    keyFrom: 'aistudio.google.com/apikey',
    pricedAs: 'google',
    // Gemini 2.5 and later, such as gemini-2.5-flash.
    effort: { field: 'thinking_config', models: /^(models\/)?gemini-(?!1\.|2\.0)/ },
    basePath: '/v1beta/openai',
  },
  openrouter: {
    ...HOSTED,
    label: 'OpenRouter',
    prefix: 'OPENROUTER',
    url: 'https://openrouter.ai/api/v1',
    keyFrom: 'openrouter.ai/keys',
    pricedAs: 'openrouter',
    effort: { field: 'reasoning', models: /./ },
    basePath: '/api/v1',
    marksCache: /anthropic\/claude|openai\/gpt/,
    keyPath: '/key',
  },
  ollama: { ...LOCAL, api: 'ollama', label: 'Ollama', prefix: 'OLLAMA', url: 'http://127.0.0.1:11434' },
  vllm: { ...LOCAL, label: 'vLLM', prefix: 'VLLM', url: 'http://127.0.0.1:8000/v1', concurrency: 32 },
  llamacpp: {
    ...LOCAL,
    label: 'llama.cpp',
    prefix: 'LLAMACPP',
    url: 'http://127.0.0.1:8080/v1',
    anyModelName: true,
    keyPath: '/../props',
  },
} satisfies Record<string, ProviderRow>;

export const DEFAULT_MODEL = 'anthropic/claude-sonnet-5-5';

/** Where a setting goes when an assistant starts Piecemind, which is seldom in the folder that has `.env`. */
export const IN_ASSISTANT = 'under "env" in the assistant\'s own MCP settings for Piecemind';

/** A row with the host's values filled in. */
export interface ProviderSetup extends ProviderRow {
  key: string | undefined;
  /** Where the host's settings go, if not in `.env`. */
  setIn?: string;
  /** For an Anthropic key that is not tied to one workspace. */
  workspaceId?: string;
  /** The host's own prices, by model, in dollars for a million tokens. */
  prices?: ReadonlyMap<string, { input: number; output: number }>;
}

/** A model's own name may hold slashes, as in `openrouter/google/gemini-2.5-flash`. */
export function splitModel(id: string): { provider: string; model: string } {
  const slash = id.indexOf('/');
  return { provider: id.slice(0, Math.max(0, slash)), model: id.slice(slash + 1) };
}

export function missingKey(setup: ProviderSetup): string | undefined {
  if (!setup.keyFrom || setup.key) return undefined;
  return `Set ${setup.prefix}_API_KEY ${setup.setIn ?? 'in .env'} to a key from ${setup.keyFrom}.`;
}
