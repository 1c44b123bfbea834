// Reads an error from OpenAI, or from any of the servers that imitate it.

import { z } from 'zod';
import type { ApiFailure } from '../faults.ts';
import { parseJson, tokens, words } from './lenient.ts';

const errorShape = z.object({
  message: z.unknown().optional(),
  detail: z.unknown().optional(),
  type: words,
  param: words,
  code: z.union([z.string(), z.number()]).catch(''),
  status_code: tokens,
  details: z.unknown().optional(),
  metadata: z.looseObject({ raw: words }).catch({ raw: '' }),
});

const wrapperShape = z.object({ error: z.union([z.string(), z.looseObject({})]) });
const detailShape = z.object({ detail: z.looseObject({ message: z.string() }) });

/**
 * An error is usually an object under `error`. Gemini wraps that in an array, Ollama gives a string, and some proxies
 * put it under `detail` or leave the wrapper out.
 */
export function readFailure(body: unknown, status?: number, headers?: Headers): ApiFailure {
  const [first] = [body].flat();
  const error = wrapperShape.safeParse(first).data?.error ?? detailShape.safeParse(first).data?.detail ?? first;
  const { data } = errorShape.safeParse(error);
  if (!data) return { status, headers, code: '', message: words.parse(error) };
  const said = data.message ?? data.detail ?? '';
  const { raw, ...metadata } = data.metadata;
  // Inside a stream there is no HTTP status, but routers put one in the error.
  const known = status ?? [Number(data.code), data.status_code].find((each) => each >= 400 && each < 600);
  // OpenRouter says only "Provider returned error", and keeps what was wrong with the request apart.
  const upstream = known === 400 && raw ? `: ${readFailure(parseJson(raw) ?? raw).message}` : '';
  return {
    status: known,
    headers,
    code: `${data.type} ${data.code}`,
    message: (typeof said === 'string' ? said : JSON.stringify(said)) + upstream,
    param: data.param,
    details: JSON.stringify([data.details, metadata]),
  };
}

export function holdsError(body: unknown): boolean {
  return wrapperShape.safeParse([body].flat()[0]).success;
}
