import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { getRequestListener } from '@hono/node-server';
import { UserError } from '../game/errors.ts';
import { listensEverywhere, type Site, urlOf } from '../game/links.ts';
import type { Binding } from './guards/hosts.ts';
import { RateLimiter } from './guards/rate-limiter.ts';
import { IdempotencyCache } from './idempotency-cache.ts';
import { lanAddresses } from './lan.ts';
import { Live } from './live/live.ts';
import { createRoutes } from './routes/all.ts';
import type { WebTable } from './table.ts';

export interface WebSettings extends Binding {
  port: number;
  password: string | undefined;
}

export interface Web {
  site: Site;
  localUrl: string;
  /** Addresses that phones can try if they cannot reach `site.url`, the likeliest first. */
  otherAddresses(): { adapter: string; url: string }[];
  stop(): Promise<void>;
}

const MINUTE_MS = 60_000;

export async function startWeb(
  parts: Pick<WebTable, 'services' | 'log' | 'health' | 'mcp'> & { settings: WebSettings },
): Promise<Web> {
  const { settings } = parts;
  const server = createServer({ keepAliveTimeout: MINUTE_MS, requestTimeout: 10 * MINUTE_MS });
  server.maxConnections = 4000;
  await once(server.listen(settings.port, settings.host), 'listening').catch((error: NodeJS.ErrnoException) => {
    // `checkAddress` has just passed, so this happens only if another program took the port since.
    throw new UserError(`Piecemind cannot listen on port ${settings.port} (${error.code}). Start it again.`);
  });
  const { address, port } = server.address() as AddressInfo;
  const localUrl = urlOf(address, port);
  // The addresses are looked up each time, because a laptop's address changes with the wifi.
  const lanUrls: Web['otherAddresses'] = () =>
    listensEverywhere(address) && !settings.publicUrl
      ? lanAddresses(networkInterfaces()).map((lan) => ({ adapter: lan.adapter, url: urlOf(lan.address, port) }))
      : [];
  const site: Site = {
    get url() {
      return settings.publicUrl ?? lanUrls()[0]?.url ?? localUrl;
    },
    get localOnly() {
      return /^https?:\/\/(127\.|\[::1\]|localhost\b)/.test(this.url);
    },
  };
  const live = new Live(parts.services);
  const routes = createRoutes({
    ...parts,
    ...settings,
    site,
    live,
    idempotency: new IdempotencyCache(),
    guesses: new RateLimiter(400, 10 * MINUTE_MS, 'wrong codes or passwords'),
    newGames: new RateLimiter(200, 60 * MINUTE_MS, 'new games'),
  });
  // By default Hono's adapter replaces the global Request and Response, which the model SDKs use too.
  server.on('request', getRequestListener(routes.fetch, { overrideGlobalObjects: false }));
  const stop = async (): Promise<void> => {
    live.stop();
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  };
  return { site, localUrl, otherAddresses: () => lanUrls().slice(1), stop };
}
