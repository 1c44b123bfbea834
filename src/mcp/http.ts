import { createMcpHandler, type McpHttpHandler } from '@modelcontextprotocol/server';
import type { ToolContext } from './context.ts';
import { LARGEST_MESSAGE_BYTES } from './photo.ts';
import { createServer } from './server.ts';
import { createWorker } from './worker.ts';

/** It checks neither the token, nor Host, nor Origin. Whoever gives it a route does. */
export function createHandler(context: ToolContext): McpHttpHandler {
  const worker = createWorker(context);
  return createMcpHandler(() => createServer(worker, 'http'), { maxRequestBodySize: LARGEST_MESSAGE_BYTES });
}
