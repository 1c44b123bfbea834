import type { Config } from '../host/config.ts';
import { serveUntilInputEnds } from '../mcp/stdio.ts';
import { throwaway } from './throwaway.ts';

/** Each way loads its own code, so that the bridge needs neither SQLite nor sharp. */
export async function mcp(config: Config, url: string | undefined): Promise<number> {
  if (process.stdin.isTTY) console.error('This command is for an assistant to run: see docs/mcp.md. Ctrl+C ends it.');
  if (url) {
    const { createBridge } = await import('../mcp/bridge.ts');
    await serveUntilInputEnds(createBridge(url, config.mcpToken));
    return 0;
  }
  const [{ startEngine }, { createExecutor }] = await Promise.all([import('../app.ts'), import('../mcp/executor.ts')]);
  const engine = startEngine(throwaway(config));
  process.on('unhandledRejection', (err) => engine.log.error({ err }, 'An unexpected fault'));
  try {
    await serveUntilInputEnds(createExecutor({ ...engine, site: () => undefined }));
    return 0;
  } finally {
    await engine.stop();
  }
}
