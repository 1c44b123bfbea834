import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { Logger } from 'pino';
import type { Site } from '../game/links.ts';
import type { Services } from '../services/services.ts';
import type { Binding } from './guards/hosts.ts';
import type { RateLimiter } from './guards/rate-limiter.ts';
import type { IdempotencyCache } from './idempotency-cache.ts';
import type { Live } from './live/live.ts';

export type Env = { Bindings: HttpBindings };

/** One request, and its response in the making. */
export type WebContext = Context<Env>;

export interface Health {
  database: boolean;
  /** Null when Discord is not set up. */
  discord: boolean | null;
}

/** What every part of the web table works with. */
export interface WebTable extends Binding {
  services: Services;
  log: Logger;
  site: Site;
  password: string | undefined;
  health(): Health;
  /** The handler for /mcp, if the host has set its token. */
  mcp?: { token: string; answer(request: Request): Promise<Response> };
  live: Live;
  idempotency: IdempotencyCache;
  /** Limits wrong game codes, passwords and MCP tokens. */
  guesses: RateLimiter;
  newGames: RateLimiter;
}
