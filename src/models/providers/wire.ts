// Requests, streams and errors, for OpenAI's APIs and for Ollama's.

import OpenAI from 'openai';
import type { ProviderSetup } from '../catalogue.ts';
import { type ApiFailure, addressFault, classify, ModelFault, unreachableFault } from '../faults.ts';
import { parseJson } from './lenient.ts';
import { holdsError, readFailure } from './openai-error.ts';

/**
 * How a 404 says that the path is unknown: with no text, or with such as "404 page not found" or "Cannot POST /chat".
 */
const NO_ROUTE =
  /^$|^(?:404:? )?(?:page |file |route )?not found\.?$|invalid url|cannot (?:get|post)|(?:unknown|unexpected|no such) (?:route|endpoint|path|request url)/i;

/** The server's own error, before it is put into words for the players. */
export class ServerError extends Error {
  readonly failure: ApiFailure;

  constructor(body: unknown, status?: number, headers?: Headers) {
    super('The server answered with an error');
    this.failure = readFailure(body, status, headers);
  }
}

/** The path is unknown to the server, as against the model. LM Studio says so with HTTP 200. */
export function isNoRoute(error: unknown): boolean {
  if (!(error instanceof ServerError)) return false;
  const { status, code, message } = error.failure;
  if (status === undefined) return /^unexpected endpoint/i.test(message);
  return status === 405 || status === 501 || (status === 404 && !/model/.test(code) && NO_ROUTE.test(message.trim()));
}

export function toFault(error: unknown, setup: ProviderSetup, model: string, ownText?: string): ModelFault {
  if (error instanceof ModelFault) return error;
  if (!(error instanceof ServerError)) return unreachableFault(setup, error);
  return isNoRoute(error) ? addressFault(setup) : classify(error.failure, setup, model, ownText);
}

export function throwIfError(body: unknown): void {
  if (holdsError(body)) throw new ServerError(body);
}

export interface RequestOptions {
  body?: object;
  /** Left out, it is a POST if there is a body, and else a GET. */
  method?: 'get' | 'post' | 'delete';
  signal: AbortSignal;
  fetch?: typeof fetch;
}

/** Rejects with a ServerError if the server turns the request down. */
export async function send(
  setup: ProviderSetup,
  url: string,
  { body, method = body ? 'post' : 'get', signal, ...via }: RequestOptions,
): Promise<Response> {
  const apiKey = setup.key ?? 'unset';
  // The SDK only builds the request, because it would keep an error's text only if that is shaped like OpenAI's.
  const { req } = await new OpenAI({ apiKey, logLevel: 'off' }).buildRequest({ method, path: url, body });
  // The SDK adds OpenAI's account and custom headers from the environment, and no other server may see those.
  const ownHeaders = { authorization: `Bearer ${apiKey}`, ...(body && { 'content-type': 'application/json' }) };
  const headers = setup.prefix === 'OPENAI' ? req.headers : ownHeaders;
  const response = await (via.fetch ?? fetch)(url, { ...req, method: method.toUpperCase(), headers, signal });
  const isPage = response.headers.get('content-type')?.startsWith('text/html');
  if (response.ok && !isPage) return response;
  const text = await response.text();
  // A web page in place of an answer means that the address is a site's, and not its API's.
  throw new ServerError(isPage ? '' : (parseJson(text) ?? text), response.ok ? 404 : response.status, response.headers);
}

/** Sends a request and parses its answer. Resolves with undefined if the answer is not JSON. */
export async function ask(setup: ProviderSetup, url: string, options: RequestOptions): Promise<unknown> {
  const answer = parseJson(await (await send(setup, url, options)).text());
  throwIfError(answer);
  return answer;
}

/**
 * The objects in a stream of events or of JSON lines. Errors are among them: the SDK's reader would throw at one, and
 * lose the count of tokens that comes with it.
 */
export async function* objectsOf(response: Response): AsyncGenerator<unknown> {
  const read = (line: string): unknown[] => {
    // A line is `data: {…}`, bare JSON, or `error: {…}`, which is how llama.cpp has sent errors.
    const [, field, json = ''] = /^(?:(data|error):)?\s*(\[?\{.*)/s.exec(line) ?? [];
    const value = parseJson(json);
    if (value === undefined && field) throw new SyntaxError('A part of the answer was damaged');
    return value === undefined ? [] : [field === 'error' ? { error: value } : value];
  };
  let rest = '';
  for await (const text of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    yield* lines.flatMap(read);
  }
  yield* read(rest);
}
