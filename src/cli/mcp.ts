import { loadConfig } from '../host/config.ts';
import { serveUntilInputEnds } from '../mcp/stdio.ts';
import { IN_ASSISTANT } from '../models/catalogue.ts';

/** The imports are late, so that `--url`, which only forwards calls, loads neither SQLite nor sharp. */
export async function mcp(url: string | undefined): Promise<void> {
  const config = await loadConfig({}, IN_ASSISTANT);
  if (process.stdin.isTTY) console.error('This command is for an assistant to run: see docs/mcp.md. Ctrl+C ends it.');
  if (url) {
    const { createBridge } = await import('../mcp/bridge.ts');
    return serveUntilInputEnds(createBridge(url, config.mcpToken));
  }
  const [{ startEngine }, { throwaway }, { createExecutor }] = await Promise.all([
    import('../app.ts'),
    import('./play/throwaway.ts'),
    import('../mcp/executor.ts'),
  ]);
  const engine = await startEngine(throwaway(config));
  process.on('unhandledRejection', (err) => engine.log.error({ err }, 'An unexpected fault'));
  try {
    await serveUntilInputEnds(createExecutor({ ...engine, site: () => undefined }));
  } finally {
    await engine.stop();
  }
}
