import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Engine, startEngine } from '../../app.ts';
import type { Config } from '../../host/config.ts';
import { stopSignal } from '../signals.ts';

/** The same settings with no Discord, and with a temporary data folder that is removed when the process exits. */
export function throwaway(config: Config): Config {
  const dataDir = mkdtempSync(join(tmpdir(), 'piecemind-'));
  process.on('exit', () => rmSync(dataDir, { recursive: true, force: true }));
  return { ...config, dataDir, discord: undefined };
}

let handlesSignals = false;
let running: Engine | undefined;

/**
 * Runs `work` on an engine with a throwaway database. A stop signal ends the process, but first stops the engine,
 * which deletes the photos that it uploaded.
 */
export async function withThrowawayEngine<T>(config: Config, work: (engine: Engine) => Promise<T>): Promise<T> {
  if (!handlesSignals) {
    handlesSignals = true;
    void stopSignal().then(async (code) => {
      await running?.stop();
      process.exit(code);
    });
  }
  const engine = await startEngine(throwaway(config));
  running = engine;
  try {
    return await work(engine);
  } finally {
    await engine.stop();
    running = undefined;
  }
}
