// Forwards each tool call to a running host. An assistant may start this with any Node, so it loads no native module.
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { z } from 'zod';
import { UserError } from '../game/errors.ts';
import { clip } from '../game/text.ts';
import { IN_ASSISTANT } from '../models/catalogue.ts';
import { IDENTITY, type ToolExecutor } from './server.ts';

/** The version of MCP to speak. In earlier ones, a cancellation does not reach a tool over HTTP. */
const PROTOCOL = '2026-07-28';
const CONNECT_MS = 15_000;
/** Long enough for a large photo on poor wifi. The assistant's own timeout usually comes first. */
const CALL_MS = 10 * 60_000;

/** The MCP endpoint for --url. The web table's own address will do, and gets /mcp added. */
function endpointOf(typed: string): URL {
  const url = URL.canParse(typed) ? new URL(typed) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UserError("--url is not valid. Give the host's address, such as http://127.0.0.1:3000/mcp.");
  }
  return url.pathname === '/' ? new URL('/mcp', url) : url;
}

async function explain(response: Response, { origin }: URL): Promise<string> {
  if (response.status === 404)
    return `${origin} serves no MCP there. Check that --url ends in /mcp, and that the host has set PIECEMIND_MCP_TOKEN.`;
  const said = z.object({ error: z.string() }).safeParse(await response.json().catch(() => null));
  if (said.success) return clip(said.data.error, 400);
  if (response.status === 413) return `That is more than ${origin} takes in one call. Send a smaller photo.`;
  return `${origin} answered with status ${response.status}. Check that Piecemind is running there, and try again.`;
}

/** Each call connects afresh, so the host may start later than the assistant, and may be restarted. */
export function createBridge(address: string, token: string | undefined): ToolExecutor {
  const url = endpointOf(address);
  if (!token)
    throw new UserError(
      `--url needs the host's token. Set PIECEMIND_MCP_TOKEN ${IN_ASSISTANT} to the same value as the host has.`,
    );
  return {
    async run(name, input, { signal, tell }) {
      let refusal: string | undefined;
      let isSent = false;
      const transport = new StreamableHTTPClientTransport(url, {
        requestInit: { headers: { authorization: `Bearer ${token}` } },
        // The client's errors drop the host's own sentence, so it is picked up here.
        async fetch(...request) {
          const response = await fetch(...request);
          if (response.status >= 400) refusal = await explain(response.clone(), url);
          return response;
        },
      });
      const client = new Client(IDENTITY, { versionNegotiation: { mode: { pin: PROTOCOL } } });
      try {
        await client.connect(transport, { signal, timeout: CONNECT_MS });
        isSent = true;
        return await client.callTool(
          { name, arguments: input },
          { signal, timeout: CALL_MS, onprogress: ({ message = '' }) => tell(message) },
        );
      } catch {
        const silence = isSent
          ? `The answer from ${url.origin} was lost, but the call may have gone through. Look at the game before repeating it.`
          : `Piecemind does not answer at ${url.origin}. Check that it is running there, and try again.`;
        throw new UserError(refusal ?? silence, 'unavailable');
      } finally {
        await client.close();
      }
    },
    onFault: (error, tool) => console.error(`${tool} failed unexpectedly: ${(error as Error).stack}`),
  };
}
