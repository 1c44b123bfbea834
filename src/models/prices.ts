// What a call costs, in US dollars: by the host's own price, by the offline price table, or by a guess.

import { calcPrice, findProvider } from '@pydantic/genai-prices';
import { attempt } from '../game/errors.ts';
import type { Call, Usage } from '../game/types.ts';
import type { ProviderSetup } from './catalogue.ts';
import { nearestModel } from './nearest-model.ts';
import { oneEach } from './one-each.ts';
import { NO_USAGE } from './provider.ts';

type Pricing = Pick<ProviderSetup, 'pricedAs' | 'prices'>;

/** About what a piece uses, with no cache. Models are ranked by what this costs. */
export const TYPICAL_USAGE: Usage = { input: 6000, cacheRead: 0, cacheWrite: 0, output: 2000 };

function listedCost(providerId: string, model: string, usage: Usage): number | null {
  const tokens = {
    // The table counts cached tokens as part of the input.
    input_tokens: usage.input + usage.cacheRead + usage.cacheWrite,
    cache_read_tokens: usage.cacheRead,
    cache_write_tokens: usage.cacheWrite,
    output_tokens: usage.output,
  };
  // Counts that do not add up are no reason to lose the move.
  return attempt(() => calcPrice(tokens, model, { providerId }))?.total_price ?? null;
}

/** The model in the table whose prices are used for another, or for itself. */
interface Listing {
  providerId: string;
  id: string;
  isGuess: boolean;
}

function findListing(providerId: string, model: string): Listing | undefined {
  // Gemini takes a name with or without "models/".
  const id = model.replace(/^models\//, '');
  if (listedCost(providerId, id, NO_USAGE) !== null) return { providerId, id, isGuess: false };
  // OpenRouter's free models say so in their names.
  if (id.endsWith(':free')) return undefined;
  const paid = (findProvider({ providerId })?.models ?? [])
    .map((each) => ({ id: each.id, usd: each.deprecated ? 0 : (listedCost(providerId, each.id, TYPICAL_USAGE) ?? 0) }))
    .filter(({ usd }) => usd > 0);
  const nearest = nearestModel(
    id,
    paid.sort((a, b) => a.usd - b.usd).map((each) => each.id),
  );
  return nearest === undefined ? undefined : { providerId, id: nearest, isGuess: true };
}

const listingsAt = oneEach((providerId: string) => oneEach((model: string) => findListing(providerId, model)));

function listingOf({ pricedAs }: Pricing, model: string): Listing | undefined {
  return pricedAs ? listingsAt(pricedAs)(model) : undefined;
}

/** The host names no price for the cache, so cached tokens weigh what they do in the table. */
function weighedInput(listing: Listing | undefined, usage: Usage): number {
  const input = usage.input + usage.cacheRead + usage.cacheWrite;
  if (!listing) return input;
  const cached = listedCost(listing.providerId, listing.id, { ...usage, output: 0 });
  const plain = listedCost(listing.providerId, listing.id, { ...NO_USAGE, input });
  return cached && plain ? (input * cached) / plain : input;
}

/** The listed model whose price stands in for this one's. Undefined if its price is known, or if it is free. */
export function guessedFrom(setup: Pricing, model: string): string | undefined {
  const listing = setup.prices?.has(model) ? undefined : listingOf(setup, model);
  return listing?.isGuess ? listing.id : undefined;
}

/** Null when the server has no prices, or when what the call used is not known. */
export function estimateCost(setup: Pricing, model: string, usage: Usage | null): number | null {
  if (!usage) return null;
  const [own, listing] = [setup.prices?.get(model), listingOf(setup, model)];
  if (own) return (weighedInput(listing, usage) * own.input + usage.output * own.output) / 1e6;
  return listing ? listedCost(listing.providerId, listing.id, usage) : null;
}

/** What is stored of a call's cost. `billed` is the server's own figure, which beats any estimate. */
export function costOf(
  setup: Pricing,
  model: string,
  usage: Usage | null,
  billed?: number,
): Pick<Call, 'usd' | 'guessed'> {
  if (billed !== undefined) return { usd: billed, guessed: false };
  const usd = estimateCost(setup, model, usage);
  return { usd, guessed: usd !== null && guessedFrom(setup, model) !== undefined };
}

/** For the host: whose price stands in for this model's, and how to give the real one. Empty if nothing is guessed. */
export function describeGuess(setup: Pricing, id: string, model: string): string {
  const like = guessedFrom(setup, model);
  if (!like) return '';
  // The rates come from a small call, since some models cost more for a long prompt.
  const [input, output] = [{ input: 1000 }, { output: 1000 }].map((tokens) =>
    Number(((estimateCost(setup, model, { ...NO_USAGE, ...tokens }) ?? 0) * 1000).toPrecision(4)),
  );
  return `Its price is a guess: that of ${like}, $${input} in and $${output} out for a million tokens. To give the real one, set it as in PIECEMIND_PRICES=${id}=${input}/${output}.`;
}
