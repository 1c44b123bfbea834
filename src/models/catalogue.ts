/** A provider, as data. Its variables are `<prefix>_API_KEY` and `<prefix>_BASE_URL`. */
export interface ProviderRow {
  api: 'anthropic' | 'openai';
  label: string;
  prefix: string;
  url: string;
  /** Where a key comes from. A row without it needs none. */
  keyFrom?: string;
  /** Its name in the price table. */
  pricedAs?: string;
  /** Calls in flight. */
  concurrency: number;
  /** Stretches the clocks, for servers that send nothing while they think or load a model. */
  patience: number;
  /** What the output cap is called. */
  capField?: 'max_tokens' | 'max_completion_tokens';
  /** How effort is asked for, and of which models. */
  effort?: { field: 'reasoning_effort' | 'reasoning'; models: RegExp };
  /** It answers for a text-only model as if nothing were missing, so its own API has to be asked. */
  dropsImages?: boolean;
}

export const PROVIDERS = {
  anthropic: {
    api: 'anthropic',
    label: 'Anthropic',
    prefix: 'ANTHROPIC',
    url: 'https://api.anthropic.com',
    keyFrom: 'platform.claude.com/settings/keys',
    pricedAs: 'anthropic',
    concurrency: 100,
    patience: 1,
  },
} satisfies Record<string, ProviderRow>;

export type ProviderName = keyof typeof PROVIDERS;

export const DEFAULT_MODEL = 'anthropic/claude-sonnet-5-5';

/** A row with the host's values filled in. */
export interface ProviderSetup extends ProviderRow {
  key: string | undefined;
}

/** A model's own name may hold slashes, as in `openrouter/google/gemini-2.5-flash`. */
export function splitModel(id: string): { provider: string; model: string } {
  const slash = id.indexOf('/');
  return { provider: id.slice(0, Math.max(0, slash)), model: id.slice(slash + 1) };
}

export function missingKey(setup: ProviderSetup): string | undefined {
  if (!setup.keyFrom || setup.key) return undefined;
  return `Set ${setup.prefix}_API_KEY in .env to a key from ${setup.keyFrom}.`;
}
