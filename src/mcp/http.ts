import { createMcpHandler, type McpHttpHandler } from '@modelcontextprotocol/server';
import type { ToolContext } from './context.ts';
import { createExecutor } from './executor.ts';
import { LARGEST_MESSAGE_BYTES } from './photo.ts';
import { createServer } from './server.ts';

/** The handler for /mcp. The route that calls it must check the token, Host and Origin, because this does not. */
export function createHandler(context: ToolContext): McpHttpHandler {
  const executor = createExecutor(context);
  return createMcpHandler(() => createServer(executor, 'http'), { maxRequestBodySize: LARGEST_MESSAGE_BYTES });
}
