// The Responses API reports an error in four ways: a status, two shapes of event, and a failed response.
import type { ProviderSetup } from '../../catalogue.ts';
import { type ApiFailure, classify, type ModelFault, noFileFault, refusalFault } from '../../faults.ts';
import type { ModelRequest } from '../../provider.ts';
import { isNoRoute, ServerError, toFault } from '../wire.ts';

/** Error codes, such as invalid_image, that mean a bad request even inside a stream, where there is no status. */
const BAD_REQUEST = /invalid_(?!api_key)|unsupported_|image|data_residency/;

/** Undefined for anything but an error that the server reported. */
export function failureOf(error: unknown): ApiFailure | undefined {
  if (!(error instanceof ServerError)) return undefined;
  const { failure } = error;
  const status = failure.status ?? (BAD_REQUEST.test(failure.code) ? 400 : undefined);
  return { ...failure, status, message: failure.message.slice(0, 1000) };
}

/**
 * How servers say that they lack the Responses API, such as "Unknown request URL" or "does not support /v1/responses".
 */
const NO_ROUTE =
  /not implemented|unsupported_api|(?:unknown|unexpected|unsupported|invalid|no such) (?:request )?(?:url|route|path|endpoint)|(?:not|n't) support\w* (?:\w+ ){0,2}\S*responses|responses(?: api| endpoint)? is not (?:supported|enabled|available)/i;

/** Whether the server lacks the path that was asked for, as against a model or a file. */
export function lacksRoute(error: unknown): boolean {
  const failure = failureOf(error);
  if (!failure) return false;
  const text = `${failure.code} ${failure.message}`;
  if (isNoRoute(error)) return true;
  if (failure.status === 404) return NO_ROUTE.test(text) || !/model|\bfiles?\b|\bitem\b/i.test(text);
  // OpenAI itself says "invalid URL" of a picture that it cannot read.
  return NO_ROUTE.test(text) && !failure.param?.startsWith('input');
}

function isAboutFile({ status = 400, param = '', code, message }: ApiFailure, ids: string[]): boolean {
  if (ids.length === 0 || status === 429 || status >= 500) return false;
  const text = `${param} ${code} ${message}`;
  return ids.some((id) => text.includes(id)) || /file_id|file_not_found|\bfiles?\b.*(?:not found|expired)/i.test(text);
}

export function faultOf(error: unknown, setup: ProviderSetup, model: string, request?: ModelRequest): ModelFault {
  const failure = failureOf(error);
  if (!failure) return toFault(error, setup, model);
  if (isAboutFile(failure, [...(request?.fileIds?.values() ?? [])])) return noFileFault(setup);
  const policy = /\w+_policy\w*|content_filter/.exec(failure.code)?.[0];
  if (policy) return refusalFault(policy);
  if (/invalid_prompt/.test(failure.code) && /polic|safety/.test(failure.message)) return refusalFault('usage_policy');
  return classify(failure, setup, model, request?.prompt.own);
}
