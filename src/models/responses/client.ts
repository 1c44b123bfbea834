import OpenAI, { type APIError } from 'openai';
import type { ProviderSetup } from '../catalogue.ts';

export class Client extends OpenAI {
  constructor({ key, url }: ProviderSetup, through?: typeof fetch) {
    super({ apiKey: key ?? 'unset', baseURL: url, maxRetries: 0, logLevel: 'off', fetch: through });
  }

  /** The SDK keeps only what is under `error`, and not every proxy puts its words there, so it is given the whole body. */
  protected override makeStatusError(
    status: number,
    body: object | undefined,
    message: string | undefined,
    headers: Headers,
  ): APIError {
    return super.makeStatusError(status, { error: body }, message, headers);
  }
}
