// Registers the slash commands without starting the bot.
import { COMMANDS } from '../src/commands/all.ts';
import { createRest, fetchApplication, registerCommands } from '../src/discord/connection/portal.ts';
import { UserError } from '../src/game/errors.ts';
import { loadConfig, VARIABLES } from '../src/host/config.ts';

try {
  const { discord } = await loadConfig();
  if (!discord) throw new UserError(`Set DISCORD_TOKEN in .env to ${VARIABLES.DISCORD_TOKEN.description}.`);
  const rest = createRest(discord);
  const application = await fetchApplication(rest);
  await registerCommands(rest, application, COMMANDS);
  console.log(`Registered ${Object.keys(COMMANDS).length} commands for ${application.name}.`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
