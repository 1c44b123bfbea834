import { PermissionFlagsBits as Bits, type PermissionsBitField } from 'discord.js';
import type { DiscordTable } from './table.ts';

/** The permissions that the bot needs, under the names that Discord's settings show. */
const NEEDED = {
  'View Channel': Bits.ViewChannel,
  'Send Messages': Bits.SendMessages,
  'Embed Links': Bits.EmbedLinks,
  'Attach Files': Bits.AttachFiles,
  'Read Message History': Bits.ReadMessageHistory,
  'Add Reactions': Bits.AddReactions,
  'Create Public Threads': Bits.CreatePublicThreads,
  'Create Private Threads': Bits.CreatePrivateThreads,
  'Send Messages in Threads': Bits.SendMessagesInThreads,
} as const;

export type Permission = keyof typeof NEEDED;

export const INVITE_PERMISSIONS = Object.values(NEEDED).reduce((all, bit) => all | bit, 0n);

export function missingPermissions(held: Readonly<PermissionsBitField>): Permission[] {
  return (Object.keys(NEEDED) as Permission[]).filter((name) => !held.has(NEEDED[name]));
}

export function permissionAdvice(missing: Permission[]): string {
  return `I lack ${missing.join(', ')} in this channel. A server admin can allow ${missing.length > 1 ? 'them' : 'it'} under Edit Channel → Permissions.`;
}

/** Whether the bot is known to lack a permission. If the cache cannot tell, the request is made and Discord decides. */
export function lacks({ client }: DiscordTable, channelId: string, permission: Permission): boolean {
  const channel = client.channels.cache.get(channelId);
  if (!channel || channel.isDMBased() || !client.user) return false;
  return channel.permissionsFor(client.user)?.has(NEEDED[permission]) === false;
}
