// All that can be learned for free about whether a call would work.
import { z } from 'zod';
import type { ProviderSetup } from '../../catalogue.ts';
import { blindFault, classify, creditFault } from '../../faults.ts';
import { CHECK_MS } from '../../provider.ts';
import type { BaseUrl } from './base-url.ts';
import { ask, isNoRoute, ServerError } from './wire.ts';

const names = z.array(z.string()).optional().catch(undefined);
const listShape = z.object({
  /** OpenRouter says here what each model takes in. */
  data: z.array(z.object({ id: z.string(), architecture: z.object({ input_modalities: names }).catch({}) })).nullable(),
  /** llama.cpp says it here. */
  models: z.array(z.object({ capabilities: names })).catch([]),
});
const spentKeyShape = z.object({ data: z.object({ limit_remaining: z.number().max(0) }) });

/** A model's id without Gemini's "models/", Ollama's ":latest", or one of OpenRouter's routes, such as ":nitro". */
function bare(id: string): string {
  return id.replace(/^models\/|:(?:latest|nitro|floor|online|exacto)$/g, '');
}

/** Ignores the error of a route that is not there, since not every server has the routes that are checked. */
function unlessAbsent(error: unknown): undefined {
  if (isNoRoute(error) || (error instanceof ServerError && error.failure.status === 404)) return undefined;
  throw error;
}

export async function checkModel(setup: ProviderSetup, baseUrl: BaseUrl, model: string): Promise<boolean> {
  const askAt = (path: string, body?: object): Promise<unknown> =>
    baseUrl.use((base) => ask(setup, base + path, { body, signal: AbortSignal.timeout(CHECK_MS) }));
  const list = listShape.safeParse(await askAt('/models').catch(unlessAbsent)).data;
  const key = setup.keyPath && (await askAt(setup.keyPath).catch(unlessAbsent));
  if (spentKeyShape.safeParse(key).success && !model.endsWith(':free')) throw creditFault(setup);
  if (!list) {
    // An empty request buys nothing, and how it is turned down shows whether the address and the key are right.
    await askAt('/chat/completions', {}).catch((error: unknown) => {
      if (!(error instanceof ServerError) || error.isNoRoute || error.failure.status === 401) throw error;
    });
    return false;
  }
  const entry = list.data?.find(({ id }) => bare(id) === bare(model));
  if (!entry && !setup.anyModelName) throw classify({ status: 404, code: '', message: '' }, setup, model);
  const loaded = setup.anyModelName && list.models.length === 1 ? list.models[0]?.capabilities : undefined;
  if (entry?.architecture.input_modalities?.includes('image') === false || loaded?.includes('multimodal') === false)
    throw blindFault(model);
  return true;
}
