// Outside agents, as the host names them. Each is a provider of its own, with one model.
import { z } from 'zod';
import type { ProviderSetup } from '../../catalogue.ts';

export const AGENT_CONCURRENCY = 16;

export const agentId = (name: string): string => `a2a/${name}`;

export const isAgent = (model: string): boolean => model.startsWith(agentId(''));

/** What the agent's own variables begin with. */
export const agentPrefix = (name: string): string => `PIECEMIND_AGENT_${name.toUpperCase().replaceAll('-', '_')}`;

const agent = z
  .string()
  .transform((entry) => ({ name: entry.split('=', 1).join('').toLowerCase(), url: entry.replace(/^[^=]*=?/, '') }))
  .pipe(
    z.object({
      name: z.string().regex(/^[a-z0-9][a-z0-9_-]{0,39}$/),
      // A password or a query could hold a secret, which belongs in the token.
      url: z.url({ protocol: /^https?$/ }).regex(/^https?:\/\/[^/@?#]+(\/[^?#]*)?$/i),
    }),
  );

export type Agent = z.output<typeof agent>;

/** Reads a list such as "rook=https://example.com/rook, pawn=http://127.0.0.1:9000". */
export const agentList = z
  .string()
  .transform((text) => text.replace(/\s*=\s*/g, '=').match(/[^\s,;]+/g) ?? ([] as string[]))
  .pipe(z.array(agent))
  .refine((agents) => new Set(agents.map(({ name }) => agentPrefix(name))).size === agents.length);

/** An agent has no `keyFrom`, so a slow call is never sent twice, and no `pricedAs`, so it costs the budget nothing. */
export function agentSetup({ name, url }: Agent, key: string | undefined, concurrency: number): ProviderSetup {
  return { api: 'a2a', label: `The agent ${name}`, prefix: agentPrefix(name), url, key, concurrency, timeoutFactor: 2 };
}
