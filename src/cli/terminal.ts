import { resolve } from 'node:path';
import { cleanText } from '../game/text.ts';

/** A subcommand as this host would type it: a clone has no `piecemind` on its PATH. */
export function howToRun(subcommand = ''): string {
  if (process.env.npm_lifecycle_event !== 'start') return `piecemind ${subcommand}`.trim();
  return subcommand ? `npm start -- ${subcommand}` : 'npm start';
}

/** npm runs its scripts from the package's folder, but a path is meant from where it was typed. */
export function typedPath(path: string): string {
  return resolve((process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) || '.', path);
}

/** Names and model text could hold escape sequences, so control characters never reach the terminal. */
export function say(text = ''): void {
  console.log(cleanText(`.${text}.`).slice(1, -1));
}
