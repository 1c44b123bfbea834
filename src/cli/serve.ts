import { startApp } from '../app.ts';
import type { Config } from '../config.ts';
import { UserError } from '../game/errors.ts';
import { say } from './terminal.ts';

const LAST_CALL_MS = 4000;

/** Runs until SIGINT or SIGTERM. */
export async function serve(config: Config): Promise<number> {
  if (!config.discord) {
    throw new UserError(
      'Set DISCORD_TOKEN in .env to the token from discord.com/developers/applications (your app → Bot → Reset Token).',
    );
  }
  const signalled = new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  }).then(() => void setTimeout(() => process.exit(0), LAST_CALL_MS));
  const app = await startApp(config, { say });
  // A fault in one corner must not end the game night.
  process.on('unhandledRejection', (err) => app.log.error({ err }, 'An unexpected fault'));
  await signalled;
  await app.stop();
  return 0;
}
