import { statSync } from 'node:fs';
import { backUp } from '../../db/folder/backup.ts';
import { DATABASE_FILE } from '../../db/folder/folder.ts';
import { megabytes } from '../../game/limits.ts';
import type { Config } from '../../host/config.ts';
import { say, typedPath } from '../terminal.ts';

export function backup({ dataDir }: Config, typed: string): void {
  const file = typedPath(typed);
  backUp(dataDir, file);
  say(
    `Saved ${file} (${megabytes(statSync(file).size)}). It holds instructions and private links, so keep it private.`,
  );
  say(
    `To restore it: stop Piecemind, move ${dataDir} away, and put this file in a new folder of that name as ${DATABASE_FILE}.`,
  );
}
