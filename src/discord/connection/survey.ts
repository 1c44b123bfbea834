// Logs in briefly to list the bot's servers, and the permissions that it lacks in each text channel.
import { once } from 'node:events';
import { ChannelType, Client, Events, GatewayIntentBits } from 'discord.js';
import { PatientGateway } from './gateway.ts';
import { missingPermissions, type Permission } from './permissions.ts';
import { type DiscordSettings, restOptions } from './portal.ts';

export interface Server {
  id: string;
  name: string;
  channels: { id: string; name: string; missing: Permission[] }[];
}

export async function surveyServers(settings: DiscordSettings): Promise<Server[]> {
  const ended = new AbortController();
  const client = new Client({
    intents: [GatewayIntentBits.Guilds],
    rest: restOptions(settings),
    ws: { buildStrategy: (manager) => new PatientGateway(manager, ended.signal) },
  });
  try {
    const signal = AbortSignal.timeout(30_000);
    await Promise.all([once(client, Events.ClientReady, { signal }), client.login(settings.token)]);
    return client.guilds.cache.map(({ id, name, channels, members }) => ({
      id,
      name,
      channels: [...channels.cache.values()].flatMap((channel) => {
        if (channel.type !== ChannelType.GuildText || !members.me) return [];
        return { id: channel.id, name: channel.name, missing: missingPermissions(channel.permissionsFor(members.me)) };
      }),
    }));
  } finally {
    ended.abort();
    await client.destroy();
  }
}
