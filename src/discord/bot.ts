import { setTimeout as sleep } from 'node:timers/promises';
import { Client, Events, GatewayCloseCodes, GatewayIntentBits, Options, Status } from 'discord.js';
import { UserError } from '../game/errors.ts';
import { isLongEditWait } from './api.ts';
import type { Command } from './command.ts';
import { NO_PINGS } from './components.ts';
import { listen } from './listeners.ts';
import {
  type Application,
  badToken,
  createRest,
  type DiscordSettings,
  fetchApplication,
  INTENT_ADVICE,
  inviteLink,
  registerCommands,
  restOptions,
} from './portal.ts';
import type { Table } from './table.ts';

export interface BotParts extends Pick<Table, 'services' | 'store' | 'log' | 'site'> {
  settings: DiscordSettings;
  commands: Command[];
  /** Prints a line for the host. */
  say(line: string): void;
}

const RECONNECT_MS = 5000;
const FAREWELL_MS = 1500;

function isPassing(error: unknown): boolean {
  return !(error instanceof UserError) || error.kind === 'unavailable';
}

/** The connection to Discord. */
export class Bot {
  #session: { client: Client; stop(): Promise<void> } | undefined;
  readonly #stopping = new AbortController();

  constructor(private readonly parts: BotParts) {}

  get connected(): boolean {
    const shards = this.#session?.client.ws.shards;
    return shards !== undefined && shards.size > 0 && shards.every(({ status }) => status === Status.Ready);
  }

  /** Rejects for a wrong token. If Discord is only out of reach, it resolves and goes on trying. */
  async start(): Promise<void> {
    try {
      await this.#connect();
    } catch (error) {
      if (!isPassing(error)) throw error;
      this.parts.say('Discord cannot be reached yet. Check the internet connection; Piecemind keeps trying.');
      void this.#keepTrying();
    }
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#hangUp();
  }

  async #keepTrying(): Promise<void> {
    const { signal } = this.#stopping;
    // Discord resets the token after 1,000 logins in a day, so the waits grow.
    for (let wait = RECONNECT_MS; !signal.aborted; wait = Math.min(wait * 1.5, 120_000)) {
      try {
        await sleep(wait, undefined, { signal });
        return await this.#connect();
      } catch (error) {
        if (!isPassing(error)) return this.parts.say((error as UserError).message);
      }
    }
  }

  async #connect(): Promise<void> {
    const { settings, commands, say, log } = this.parts;
    const rest = createRest(settings);
    const application = await fetchApplication(rest);
    await registerCommands(rest, application, commands).catch((err: unknown) =>
      log.error({ err }, 'The slash commands could not be registered. Those registered earlier still work.'),
    );
    const readsMessages = application.readsMessages && (await this.#logIn(true));
    if (!readsMessages) {
      await this.#logIn(false);
      say(`The bot cannot see posted photos or thread messages, so use /turn play and /instruct. ${INTENT_ADVICE}`);
    }
    this.#announce(application);
  }

  #announce(application: Application): void {
    const servers = this.#session?.client.guilds.cache.size ?? 0;
    const next =
      servers === 0 ? 'It is in no server yet. Invite it' : 'Type /newgame in a text channel. To invite it elsewhere';
    this.parts.say(`Discord: connected as ${application.name}. ${next}: ${inviteLink(application)}`);
  }

  /** Resolves with false if Discord refuses the message-content intent. */
  async #logIn(readsMessages: boolean): Promise<boolean> {
    this.#stopping.signal.throwIfAborted();
    const { settings, commands, log, say } = this.parts;
    const { Guilds, GuildMessages, MessageContent } = GatewayIntentBits;
    const client = new Client({
      intents: [Guilds, GuildMessages, ...(readsMessages ? [MessageContent] : [])],
      rest: { ...restOptions(settings), rejectOnRateLimit: isLongEditWait },
      allowedMentions: { ...NO_PINGS, repliedUser: false },
      makeCache: Options.cacheWithLimits({ ...Options.DefaultMakeCacheSettings, MessageManager: 0 }),
    });
    const table = { ...this.parts, client, readsMessages, guilds: settings.guilds };
    this.#session = { client, stop: listen(table, commands) };
    let closedWith: number | undefined;
    client.on(Events.Error, (err) => log.error({ err }, 'discord.js reported an error'));
    client.on(Events.ShardDisconnect, ({ code }) => {
      closedWith = code;
    });
    try {
      const ready = new Promise((resolve) => client.once(Events.ClientReady, resolve));
      await client.login(settings.token);
      await ready;
    } catch (error) {
      await this.#hangUp();
      if (readsMessages && closedWith === GatewayCloseCodes.DisallowedIntents) return false;
      throw closedWith === GatewayCloseCodes.AuthenticationFailed ? badToken() : error;
    }
    // discord.js gives up for good after a fatal close, as when the intent is switched off or the token is reset.
    client.once(Events.ShardDisconnect, ({ code }) => {
      if (this.#stopping.signal.aborted) return;
      say(`Discord closed the connection (code ${code}). Piecemind is connecting again.`);
      void this.#hangUp().then(() => this.#keepTrying());
    });
    return true;
  }

  async #hangUp(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    if (!session) return;
    // A write that is still on its way is recorded, so the next start finds out what became of it.
    await Promise.race([session.stop(), sleep(FAREWELL_MS, undefined, { ref: false })]);
    await Promise.race([session.client.destroy(), sleep(FAREWELL_MS, undefined, { ref: false })]);
  }
}
