import type { Client } from 'discord.js';
import type { Logger } from 'pino';
import type { Store } from '../../db/store.ts';
import type { Site } from '../../game/links.ts';
import type { Services } from '../../services/services.ts';
import type { Command } from '../interactions/command.ts';
import type { Control, Form } from '../interactions/control.ts';
import type { DiscordClock } from './clock.ts';
import type { DiscordSettings } from './portal.ts';

/** What every part of the Discord table works with. */
export interface DiscordTable {
  client: Client;
  clock: DiscordClock;
  services: Services;
  /** For reading, and for the table's own records of channels, posts and threads. */
  store: Store;
  log: Logger;
  site: Site;
  settings: DiscordSettings;
  /** Every command, by its name. */
  commands: Record<string, Command>;
  /** Every button, menu and form, by its name. */
  controls: Map<string, Control | Form>;
  /** Whether the message-content intent is on. */
  readsMessages: boolean;
}

export function servesGuild({ guilds }: DiscordSettings, guildId: string): boolean {
  return guilds.length === 0 || guilds.includes(guildId);
}
