import { Console } from 'node:console';
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio';
import { LARGEST_MESSAGE_BYTES } from './photo.ts';
import { createServer, type ToolExecutor } from './server.ts';

/** Resolves once the client has gone, or the process is told to stop. */
export async function serveUntilInputEnds(executor: ToolExecutor): Promise<void> {
  // One line printed by a library would break the protocol.
  globalThis.console = new Console(process.stderr);
  const transport = new StdioServerTransport(process.stdin, process.stdout, { maxBufferSize: LARGEST_MESSAGE_BYTES });
  const server = serveStdio(() => createServer(executor, 'stdio'), { transport });
  await new Promise<void>((resolve) => {
    // The transport also closes by itself, when a message is too large or the output breaks.
    const { onclose } = transport;
    transport.onclose = () => {
      onclose?.();
      resolve();
    };
    process.stdin.once('end', resolve);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => resolve());
  });
  await server.close();
}
