import { z } from 'zod';
import type { Connection } from '../../provider.ts';
import { tokens } from '../lenient.ts';

const dollars = z.number().nonnegative().optional().catch(undefined);
const usageShape = z.object({
  prompt_tokens: tokens,
  completion_tokens: tokens,
  total_tokens: tokens,
  prompt_tokens_details: z
    .object({ cached_tokens: tokens, cache_write_tokens: tokens })
    .catch({ cached_tokens: 0, cache_write_tokens: 0 }),
  cost: dollars,
  is_byok: z.boolean().catch(false),
  cost_details: z.object({ upstream_inference_cost: dollars }).catch({}),
});
const withUsage = z.object({ usage: usageShape });
const chunkShape = withUsage.or(z.object({ x_groq: withUsage }).transform((chunk) => chunk.x_groq));

/** Passes on the tokens and the cost that a chunk names. False if it names none. */
export function reportUsage(chunk: unknown, connection: Connection): boolean {
  const usage = chunkShape.safeParse(chunk).data?.usage;
  if (!usage) return false;
  const { prompt_tokens: prompt, prompt_tokens_details: cached, cost } = usage;
  const cacheRead = Math.min(prompt, cached.cached_tokens);
  const cacheWrite = Math.min(prompt - cacheRead, cached.cache_write_tokens);
  // Gemini leaves thinking out of the completion count, though it is billed.
  const output = Math.max(usage.completion_tokens, usage.total_tokens - prompt);
  // With the host's own key behind OpenRouter, `cost` is only the router's fee, and the model is billed apart.
  const apart = usage.is_byok ? usage.cost_details.upstream_inference_cost : 0;
  const usd = cost === undefined || apart === undefined ? undefined : cost + apart;
  connection.onUsage({ input: prompt - cacheRead - cacheWrite, cacheRead, cacheWrite, output }, usd);
  return true;
}
