// Guards /mcp, the assistants' endpoint. Its handler is passed in, so the web table does not import src/mcp.

import { createHash } from 'node:crypto';
import { Hono } from 'hono';
import { UserError } from '../../game/errors.ts';
import { sameSecret } from '../../services/people/access.ts';
import { isOwnHost, isOwnOrigin } from '../guards/hosts.ts';
import type { Env, WebTable } from '../table.ts';
import { addressOf } from '../visitor.ts';

export function mcpRoutes(table: WebTable): Hono<Env> {
  const routes = new Hono<Env>();
  const { mcp, guesses } = table;
  if (!mcp) return routes;
  return routes.all('/mcp', (c) => {
    const { host, origin, authorization = '' } = c.req.header();
    // The pages' guards are too loose here: they allow any host once there is a password, and any origin's GET.
    if (!isOwnHost(host, table)) {
      throw new UserError(
        '/mcp does not answer to that name. ' +
          'Use the address that Piecemind printed when it started, or set PIECEMIND_PUBLIC_URL to this one.',
        'forbidden',
      );
    }
    if (origin !== undefined && !isOwnOrigin(origin, host, table)) {
      throw new UserError("/mcp does not answer another site's page. Call it from the assistant itself.", 'forbidden');
    }
    const address = addressOf(table, c);
    guesses.require(address);
    const given = /^Bearer +(.+)/i.exec(authorization)?.[1];
    if (sameSecret(given, mcp.token)) return mcp.answer(c.req.raw);
    // An assistant that keeps trying one old token must not lock the room out, so each wrong token counts once.
    if (given) guesses.use(address, createHash('sha256').update(given).digest('base64'));
    const error = `The token is ${given ? 'wrong' : 'missing'}. Send the host's PIECEMIND_MCP_TOKEN as a bearer token.`;
    return c.json({ error }, 401, { 'www-authenticate': 'Bearer' });
  });
}
