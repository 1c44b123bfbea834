import { type APIMessage, MessageType } from 'discord.js';

/** Bots, webhooks and system messages (a rename, a pin, a new thread) are never play. */
export function isFromPerson(message: APIMessage): boolean {
  const ordinary = message.type === MessageType.Default || message.type === MessageType.Reply;
  return ordinary && !message.author.bot && !message.webhook_id;
}

export function isTableTalk(content: string): boolean {
  return content.trimStart().startsWith('//');
}
