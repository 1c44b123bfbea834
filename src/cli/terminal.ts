import { cleanText } from '../game/text.ts';

/** A subcommand as this host would type it: a clone has no `piecemind` on its PATH. */
export function howToRun(subcommand = ''): string {
  if (process.env.npm_lifecycle_event !== 'start') return `piecemind ${subcommand}`.trim();
  return subcommand ? `npm start -- ${subcommand}` : 'npm start';
}

/** Names and model text could hold escape sequences, so control characters never reach the terminal. */
export function say(text = ''): void {
  console.log(cleanText(`.${text}.`).slice(1, -1));
}
