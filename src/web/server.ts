import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import { getRequestListener } from '@hono/node-server';
import { UserError } from '../game/errors.ts';
import { listensEverywhere, type Site, urlOf } from '../game/links.ts';
import { RateLimiter } from './guards/rate-limiter.ts';
import { IdempotencyCache } from './idempotency-cache.ts';
import { Live } from './live/live.ts';
import { createRoutes } from './routes/all.ts';
import type { WebTable } from './table.ts';

export interface WebSettings {
  host: string;
  port: number;
  publicUrl: string | undefined;
  password: string | undefined;
}

export interface Web {
  site: Site;
  localUrl: string;
  stop(): Promise<void>;
}

const MINUTE_MS = 60_000;

type Interfaces = Record<string, Pick<NetworkInterfaceInfo, 'address' | 'family' | 'internal'>[] | undefined>;

/** The address that phones in the room are likeliest to reach: a real adapter's, before a container's or a VPN's. */
export function lanAddress(interfaces: Interfaces): string | undefined {
  const isVirtual = (name: string): boolean =>
    /^(docker|br-|veth|virbr|vmnet|vbox|utun|tun|tap|wg|tailscale|zt)|virtual|vmware/i.test(name);
  return Object.entries(interfaces)
    .toSorted(([a], [b]) => Number(isVirtual(a)) - Number(isVirtual(b)))
    .flatMap(([, addresses = []]) => addresses)
    .find(({ family, internal, address }) => family === 'IPv4' && !internal && !address.startsWith('169.254.'))
    ?.address;
}

export async function startWeb(
  parts: Pick<WebTable, 'services' | 'log' | 'health' | 'mcp'> & { settings: WebSettings },
): Promise<Web> {
  const { settings } = parts;
  const server = createServer({ keepAliveTimeout: MINUTE_MS, requestTimeout: 10 * MINUTE_MS });
  server.maxConnections = 4000;
  await once(server.listen(settings.port, settings.host), 'listening').catch((error: NodeJS.ErrnoException) => {
    // Starting has checked the address, so only a race with another program ends here.
    throw new UserError(`Piecemind cannot listen on port ${settings.port} (${error.code}). Start it again.`);
  });
  const { address, port } = server.address() as AddressInfo;
  const localUrl = urlOf(address, port);
  // Worked out each time, because a laptop's address changes with the wifi.
  const site: Site = {
    get url() {
      const lan = listensEverywhere(address) && !settings.publicUrl ? lanAddress(networkInterfaces()) : undefined;
      return settings.publicUrl ?? urlOf(lan ?? address, port);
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
  // Left to itself, the adapter swaps the global Request and Response for its own, under the model SDKs too.
  server.on('request', getRequestListener(routes.fetch, { overrideGlobalObjects: false }));
  const stop = async (): Promise<void> => {
    live.stop();
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  };
  return { site, localUrl, stop };
}
