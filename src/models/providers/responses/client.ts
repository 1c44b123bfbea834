import OpenAI, { type APIError } from 'openai';
import type { ProviderSetup } from '../../catalogue.ts';

export class ResponsesClient extends OpenAI {
  constructor({ key, url }: ProviderSetup, through?: typeof fetch) {
    super({ apiKey: key ?? 'unset', baseURL: url, maxRetries: 0, logLevel: 'off', fetch: through });
  }

  /** The SDK keeps an error's words only if they are under `error`, and not every proxy puts them there. */
  protected override makeStatusError(
    status: number,
    body: { error?: unknown; detail?: unknown } | undefined,
    message: string | undefined,
    headers: Headers,
  ): APIError {
    return super.makeStatusError(status, { error: body?.error ?? body?.detail ?? body }, message, headers);
  }
}
