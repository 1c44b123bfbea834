import { calcPrice } from '@pydantic/genai-prices';
import type { Usage } from '../game/types.ts';
import type { ProviderRow } from './catalogue.ts';

/** In US dollars, from the offline price table. Null when the price, or what the call used, is not known. */
export function estimateCost(row: ProviderRow, model: string, usage: Usage | null): number | null {
  if (!usage || !row.pricedAs) return null;
  const tokens = {
    // The table counts cached tokens as part of the input.
    input_tokens: usage.input + usage.cacheRead + usage.cacheWrite,
    cache_read_tokens: usage.cacheRead,
    cache_write_tokens: usage.cacheWrite,
    output_tokens: usage.output,
  };
  try {
    return calcPrice(tokens, model, { providerId: row.pricedAs })?.total_price ?? null;
  } catch {
    // Counts that do not add up are no reason to lose the move.
    return null;
  }
}
