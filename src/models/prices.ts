import { calcPrice, findProvider } from '@pydantic/genai-prices';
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

const dearestModels = new Map<string, string | undefined>();
/** About what a piece uses. Models are ranked by what this costs. */
export const TYPICAL_USAGE: Usage = { input: 6000, cacheRead: 0, cacheWrite: 0, output: 2000 };

/** The cost at the provider's dearest model, for one that the price table lacks. Zero for a server with no prices. */
export function dearestCost(row: ProviderRow, usage: Usage): number {
  const { pricedAs } = row;
  if (!pricedAs) return 0;
  if (!dearestModels.has(pricedAs)) {
    const models = findProvider({ providerId: pricedAs })?.models.filter(({ deprecated }) => !deprecated) ?? [];
    const costs = models.map(({ id }) => ({ id, usd: estimateCost(row, id, TYPICAL_USAGE) ?? 0 }));
    dearestModels.set(pricedAs, costs.sort((a, b) => b.usd - a.usd)[0]?.id);
  }
  return estimateCost(row, dearestModels.get(pricedAs) ?? '', usage) ?? 0;
}
