import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Config } from '../host/config.ts';

/** The same settings with no Discord, and with a data folder that goes when the process does. */
export function throwaway(config: Config): Config {
  const dataDir = mkdtempSync(join(tmpdir(), 'piecemind-'));
  process.on('exit', () => rmSync(dataDir, { recursive: true, force: true }));
  return { ...config, dataDir, discord: undefined };
}
