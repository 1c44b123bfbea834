import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import { UserError } from '../../game/errors.ts';
import { clip } from '../../game/text.ts';
import type { Env, WebContext, WebTable } from '../table.ts';
import { isOwnHost, isOwnOrigin } from './hosts.ts';

const SELF = ["'self'"];
const NONE = ["'none'"];

export const headers: MiddlewareHandler<Env> = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: NONE,
    scriptSrc: SELF,
    styleSrc: SELF,
    imgSrc: [...SELF, 'blob:'],
    connectSrc: SELF,
    formAction: SELF,
    baseUri: NONE,
    frameAncestors: NONE,
  },
  // No path ever leaves in a referrer. "no-referrer" would also blank the Origin header that posts are checked by.
  referrerPolicy: 'strict-origin',
  xFrameOptions: 'DENY',
  // These three headers mean nothing over plain HTTP on a LAN. HSTS is for the host's own proxy to decide.
  strictTransportSecurity: false,
  crossOriginOpenerPolicy: false,
  originAgentCluster: false,
});

/** Refuses unknown host names, against DNS rebinding. With a host password that gains nothing, so all are let in. */
function requireOwnHost(table: WebTable, c: WebContext): void {
  const host = c.req.header('host');
  // A monitor may call /healthz under a container's name, and the refusal page needs its stylesheet from /static/.
  const isPublic = /^\/(healthz$|static\/)/.test(c.req.path);
  if (table.password || isPublic || isOwnHost(host, table)) return;
  throw new UserError(
    `This table does not answer to the name "${clip(host ?? '', 80)}". ` +
      'Use the address that Piecemind printed when it started, ' +
      'or ask the host to set PIECEMIND_PUBLIC_URL to this one.',
    'forbidden',
  );
}

/** Refuses cross-site posts, by Sec-Fetch-Site or, over plain HTTP, Origin. A post with neither is no browser's. */
function requireSameSite(table: WebTable, c: WebContext): void {
  const [site, origin] = [c.req.header('sec-fetch-site'), c.req.header('origin')];
  const isOurs = origin === undefined || isOwnOrigin(origin, c.req.header('host'), table);
  const foreign = site ? site !== 'same-origin' && site !== 'none' : !isOurs;
  if (foreign && c.req.method !== 'GET' && c.req.method !== 'HEAD') {
    throw new UserError("That was sent from another site, so it was ignored. Use the game's own page.", 'forbidden');
  }
}

export function guards(table: WebTable): MiddlewareHandler<Env> {
  return (c, next) => {
    // Pages hold instructions and links, so by default nothing may keep a copy.
    c.header('cache-control', 'no-store');
    c.header('x-robots-tag', 'noindex');
    requireOwnHost(table, c);
    requireSameSite(table, c);
    return next();
  };
}
