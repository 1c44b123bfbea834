// What each Claude model takes. Sending a model a parameter that it does not know is a 400.
import type Anthropic from '@anthropic-ai/sdk';
import { EFFORTS, type Effort, MAX_OUTPUT_TOKENS, type SentRequest } from '../../provider.ts';

export interface Abilities {
  sees: boolean;
  thinking: 'adaptive' | 'enabled' | null;
  efforts: readonly Effort[];
  maxTokens: number;
  /** Whether it can be held to a JSON schema. */
  json: boolean;
  lifecycle?: Anthropic.ModelInfo['lifecycle'];
  retiresAt?: string | null;
}

export function abilitiesFrom(info: Anthropic.ModelInfo): Abilities {
  const { id, capabilities, max_tokens, lifecycle, retires_at: retiresAt } = info;
  if (!capabilities) return { ...guessAbilities(id), lifecycle, retiresAt };
  const { types } = capabilities.thinking;
  return {
    sees: capabilities.image_input.supported,
    thinking: types.adaptive.supported ? 'adaptive' : types.enabled.supported ? 'enabled' : null,
    efforts: EFFORTS.filter((effort) => capabilities.effort[effort]?.supported),
    maxTokens: Math.min(MAX_OUTPUT_TOKENS, max_tokens || MAX_OUTPUT_TOKENS),
    json: capabilities.structured_outputs?.supported ?? true,
    lifecycle,
    retiresAt,
  };
}

/** For when the Models API is not there, as behind many proxies. An unfamiliar name is taken for a new model. */
export function guessAbilities(model: string): Abilities {
  // Claude 3 to 4.5, such as claude-3-7-sonnet, claude-haiku-4-5 and claude-sonnet-4-20250514.
  const beforeAdaptive = /claude-3|claude-[a-z]+-4(?:-[015])?(?:-\d{8})?$/.test(model);
  return {
    sees: true,
    thinking: beforeAdaptive ? 'enabled' : 'adaptive',
    efforts: beforeAdaptive ? [] : EFFORTS,
    maxTokens: MAX_OUTPUT_TOKENS,
    json: true,
  };
}

const THINKING_BUDGETS: Record<Effort, number> = { low: 1024, medium: 4000, high: 8000, xhigh: 12_000, max: 12_000 };

export function tuningFor(
  abilities: Abilities,
  { effort: wanted, json }: Pick<SentRequest, 'effort' | 'json'>,
): Pick<Anthropic.MessageCreateParams, 'max_tokens' | 'thinking' | 'output_config'> {
  const effort = EFFORTS.slice(0, EFFORTS.indexOf(wanted) + 1).findLast((e) => abilities.efforts.includes(e));
  const budget = Math.max(1024, Math.min(THINKING_BUDGETS[wanted], Math.floor(abilities.maxTokens * 0.75)));
  const format = json && abilities.json ? ({ type: 'json_schema', schema: json.schema } as const) : undefined;
  return {
    max_tokens: abilities.maxTokens,
    ...(abilities.thinking === 'adaptive' && { thinking: { type: 'adaptive', display: 'summarized' } }),
    ...(abilities.thinking === 'enabled' && { thinking: { type: 'enabled', budget_tokens: budget } }),
    ...((effort || format) && { output_config: { effort, format } }),
  };
}

/**
 * The shortest prefix that a model caches; a shorter one is silently left uncached. The Models API does not give it.
 */
export function minCachedTokens(model: string): number {
  if (/opus-4-[56]|haiku-4-5/.test(model)) return 4096;
  if (/opus-4-7/.test(model)) return 2048;
  return /sonnet-4|opus-4|sonnet-5$/.test(model) ? 1024 : 512;
}
