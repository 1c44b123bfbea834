// All that can be learned for free about whether a call would work.
import { z } from 'zod';
import type { ProviderSetup } from '../../catalogue.ts';
import { blindFault, creditFault, deprecationWarning, retiredFault, unknownModelFault } from '../../faults.ts';
import { CHECK_MS, type Checked } from '../../provider.ts';
import { ask, isNoRoute, ServerError } from '../wire.ts';
import type { BaseUrl } from './base-url.ts';

const names = z.array(z.string()).optional().catch(undefined);
const day = z
  .string()
  .regex(/^\d{4}-\d\d-\d\d/)
  .optional()
  .catch(undefined);
const modelShape = z.object({
  id: z.string(),
  /** OpenRouter says here what each model takes in. */
  architecture: z.object({ input_modalities: names }).catch({}),
  /** When the model ends, by OpenAI's name and by OpenRouter's. OpenAI goes on listing a model that has ended. */
  shutdown_date: day,
  expiration_date: day,
});
const listShape = z.object({
  data: z.array(modelShape).nullable(),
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

export async function checkModel(setup: ProviderSetup, baseUrl: BaseUrl, model: string): Promise<Checked> {
  const askAt = (path: string, body?: object): Promise<unknown> =>
    baseUrl.use((base) => ask(setup, base + path, { body, signal: AbortSignal.timeout(CHECK_MS) }));
  const list = listShape.safeParse(await askAt('/models').catch(unlessAbsent)).data;
  const key = setup.keyPath && (await askAt(setup.keyPath).catch(unlessAbsent));
  if (spentKeyShape.safeParse(key).success && !model.endsWith(':free')) throw creditFault(setup);
  if (!list) {
    // An empty request buys nothing, and how it is turned down shows whether the address and the key are right.
    await askAt('/chat/completions', {}).catch((error: unknown) => {
      if (!(error instanceof ServerError) || isNoRoute(error) || error.failure.status === 401) throw error;
    });
    return { isListed: false };
  }
  const entry = list.data?.find(({ id }) => bare(id) === bare(model));
  if (!entry && !setup.anyModelName) throw unknownModelFault(setup, model);
  const loaded = setup.anyModelName && list.models.length === 1 ? list.models[0]?.capabilities : undefined;
  if (entry?.architecture.input_modalities?.includes('image') === false || loaded?.includes('multimodal') === false)
    throw blindFault(model);
  const ends = entry?.shutdown_date ?? entry?.expiration_date;
  if (ends && Date.parse(ends) <= Date.now()) throw retiredFault(setup, model);
  return { isListed: true, warnings: ends ? [deprecationWarning(setup, ends)] : [] };
}
