// What the bot needs from Discord before it connects: its application, and its commands.
import { ApplicationFlags, DiscordAPIError, REST, type RESTOptions, Routes } from 'discord.js';
import { z } from 'zod';
import { UserError } from '../../game/errors.ts';
import { type Command, defineCommand } from '../interactions/command.ts';
import { INVITE_PERMISSIONS } from './permissions.ts';
import { isBug } from './reachability.ts';

export interface DiscordSettings {
  token: string;
  apiUrl: string | undefined;
  /** The ids of the servers that the host allows. Empty means any server. */
  guilds: string[];
}

export interface Application {
  id: string;
  name: string;
  anyoneCanInvite: boolean;
  readsMessages: boolean;
}

export const INTENT_ADVICE =
  'Switch on Message Content Intent at discord.com/developers/applications (your app → Bot → Privileged Gateway Intents), then restart Piecemind.';

export const PUBLIC_BOT_ADVICE =
  "Set DISCORD_GUILDS to your server's id. Or, in the developer portal, set Installation → Install Link to None and save, and then switch off Bot → Public Bot; the portal refuses the other order.";

export const INVITE_ADVICE = "The portal's own install link adds the commands without the bot, so use this one";

/** The app's commands are in a server, but its bot is not. */
export class NotInvitedError extends UserError {
  readonly link: string;

  constructor(applicationId: string) {
    super(
      "Piecemind's commands were added to this server without its bot, so it cannot post here. Someone with Manage Server can add the bot with this link:",
    );
    this.link = inviteLink({ id: applicationId });
  }
}

export function badToken(): UserError {
  return new UserError(
    'Discord did not accept DISCORD_TOKEN: get a new one at discord.com/developers/applications (your app → Bot → Reset Token) and put it in .env.',
  );
}

export function restOptions({ apiUrl }: DiscordSettings): { api?: string } {
  return apiUrl ? { api: apiUrl } : {};
}

export function createRest(settings: DiscordSettings, options: Partial<RESTOptions> = {}): REST {
  return new REST({ ...restOptions(settings), ...options }).setToken(settings.token);
}

const applicationShape = z.object({
  id: z.string(),
  name: z.string().default('Piecemind'),
  bot_public: z.boolean().default(false),
  flags: z.number().default(0),
});

export async function fetchApplication(rest: REST): Promise<Application> {
  try {
    const { id, name, bot_public, flags } = applicationShape.parse(await rest.get(Routes.currentApplication()));
    // "Limited" is the ordinary state of a small bot that has switched the intent on, and works in full.
    const intent = ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited;
    return { id, name, anyoneCanInvite: bot_public, readsMessages: (flags & intent) !== 0 };
  } catch (error) {
    if (error instanceof DiscordAPIError && error.status === 401) throw badToken();
    if (isBug(error)) throw error;
    throw new UserError(
      'Discord cannot be reached: check the internet connection, and DISCORD_API_URL if you have set it.',
      'unavailable',
    );
  }
}

export function inviteLink({ id }: Pick<Application, 'id'>): string {
  return `https://discord.com/oauth2/authorize?client_id=${id}&scope=bot%20applications.commands&permissions=${INVITE_PERMISSIONS}`;
}

export async function registerCommands(
  rest: REST,
  { id }: Application,
  commands: Record<string, Command>,
): Promise<void> {
  await rest.put(Routes.applicationCommands(id), { body: Object.entries(commands).map(defineCommand) });
}
