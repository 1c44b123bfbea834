import type { ProviderSetup } from '../../catalogue.ts';
import { isNoRoute } from '../wire.ts';

/** The base URLs to try: the one given, and then with the path that it may lack, such as /v1. All are on one server. */
function candidates({ url, basePath = '/v1' }: ProviderSetup): string[] {
  const given = url.replace(/\/chat\/completions$/, '');
  if (given.endsWith(basePath) || given.endsWith('/v1')) return [given];
  const firstPart = basePath.slice(0, basePath.lastIndexOf('/'));
  const root = given.endsWith(firstPart) ? given.slice(0, given.length - firstPart.length) : given;
  return [...new Set([given, root + basePath, `${given}/v1`])];
}

/** Finds where a server keeps its API, and remembers it. */
export class BaseUrl {
  #bases: string[];

  constructor(setup: ProviderSetup) {
    this.#bases = candidates(setup);
  }

  async use<T>(request: (base: string) => Promise<T>): Promise<T> {
    let missing: unknown;
    for (const base of this.#bases) {
      try {
        const result = await request(base);
        this.#bases = [...new Set([base, ...this.#bases])];
        return result;
      } catch (error) {
        if (!isNoRoute(error)) throw error;
        missing = error;
      }
    }
    throw missing;
  }
}
