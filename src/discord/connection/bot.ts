import { setTimeout as sleep } from 'node:timers/promises';
import { Client, Events, GatewayCloseCodes, GatewayIntentBits, Options, Status } from 'discord.js';
import { UserError } from '../../game/errors.ts';
import { CONTROLS } from '../controls/all.ts';
import { NO_PINGS } from '../views/components.ts';
import { isLongEditWait } from './api.ts';
import { DiscordClock, onClockJump } from './clock.ts';
import { PatientGateway } from './gateway.ts';
import { listen } from './listeners.ts';
import {
  type Application,
  badToken,
  createRest,
  fetchApplication,
  INTENT_ADVICE,
  INVITE_ADVICE,
  inviteLink,
  registerCommands,
  restOptions,
} from './portal.ts';
import { isBug, Reachability } from './reachability.ts';
import type { DiscordTable } from './table.ts';

export interface BotParts extends Pick<DiscordTable, 'services' | 'store' | 'log' | 'site' | 'settings' | 'commands'> {
  /** Prints a line for the host. */
  say(line: string): void;
}

const RECONNECT_MS = 2000;
const REGISTRATION_MS = 3000;
const SHUTDOWN_MS = 1500;

function isPassing(error: unknown): boolean {
  return !(error instanceof UserError) || error.kind === 'unavailable';
}

/** The connection to Discord. */
export class Bot {
  #session: { client: Client; ended: AbortController; stop(): Promise<void> } | undefined;
  #registration: Promise<void> | undefined;
  #announced = false;
  /** Whether the host was last told that Discord is reachable. */
  #isUp = true;
  #toldOfBug = false;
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
      if (isBug(error)) this.#reportBug(error);
      else this.parts.say('Discord cannot be reached yet. Check the internet connection; Piecemind keeps trying.');
      void this.#keepTrying();
    }
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#hangUp();
  }

  async #keepTrying(firstWait = RECONNECT_MS): Promise<void> {
    const { signal } = this.#stopping;
    for (let wait = firstWait; !signal.aborted; ) {
      try {
        await sleep(wait, undefined, { signal });
        return await this.#connect();
      } catch (error) {
        if (!isPassing(error)) return this.parts.say((error as UserError).message);
        if (isBug(error)) this.#reportBug(error);
        else this.#report(false);
        // Discord resets the token after 1,000 logins in a day. A try that never reached it does not count.
        wait = Math.min(Math.max(wait * 1.5, RECONNECT_MS), error instanceof UserError ? 15_000 : 120_000);
      }
    }
  }

  async #connect(): Promise<void> {
    const { settings, say } = this.parts;
    const application = await fetchApplication(createRest(settings));
    this.#registration ??= this.#register(application);
    const readsMessages = application.readsMessages && (await this.#logIn(true));
    if (!readsMessages) {
      await this.#logIn(false);
      say(`The bot cannot see posted photos or thread messages, so use /turn play and /instruct. ${INTENT_ADVICE}`);
    }
    if (this.#announced) return this.#report(true);
    // The announcement tells the host to type a command, so the commands get a moment to be registered first.
    await Promise.race([this.#registration, sleep(REGISTRATION_MS, undefined, { ref: false })]);
    this.#announce(application);
  }

  /** Resolves when the commands are registered, or when Discord says that they must wait. They then follow by themselves. */
  async #register(application: Application): Promise<void> {
    const { settings, commands, say, log } = this.parts;
    const rest = createRest(settings);
    const held = new Promise((resolve) =>
      rest.on('response', (_request, { status }) => status === 429 && resolve(true)),
    );
    const done = registerCommands(rest, application, commands).catch((err: unknown) => {
      this.#registration = undefined;
      log.error({ err }, 'The slash commands could not be registered. Those registered earlier still work.');
    });
    if (!(await Promise.race([done, held]))) return;
    say('Discord is holding back the slash commands. They will follow, and those registered earlier still work.');
  }

  #announce(application: Application): void {
    const servers = this.#session?.client.guilds.cache.size ?? 0;
    const next =
      servers === 0
        ? `It is in no server yet. Invite it. ${INVITE_ADVICE}`
        : 'Type /newgame in a text channel. To invite it elsewhere';
    this.parts.say(`Discord: connected as ${application.name}. ${next}: ${inviteLink(application)}`);
    this.#announced = true;
  }

  /** Tells the host of an outage once, and once of its end. */
  #report(isUp: boolean): void {
    if (!this.#announced || isUp === this.#isUp || this.#stopping.signal.aborted) return;
    this.#isUp = isUp;
    this.parts.say(
      isUp
        ? 'Discord is back. The channels are catching up.'
        : 'Discord is out of reach. Check the internet connection; Piecemind keeps trying, and no move is lost.',
    );
  }

  #reportBug(err: unknown): void {
    if (this.#toldOfBug) return;
    this.#toldOfBug = true;
    this.parts.log.error({ err }, 'The connection to Discord failed because of a bug');
    this.parts.say(
      'Piecemind could not connect to Discord because of a bug; the log has the details. Install Piecemind again, and report the bug if it stays. The web table still works.',
    );
  }

  /** Resolves with false if Discord refuses the message-content intent. */
  async #logIn(readsMessages: boolean): Promise<boolean> {
    this.#stopping.signal.throwIfAborted();
    const { settings, log, say } = this.parts;
    const { Guilds, GuildMessages, MessageContent } = GatewayIntentBits;
    const ended = new AbortController();
    const reachability = new Reachability(ended.signal, (isUp) => this.#report(isUp));
    let giveUp: (error: Error) => void;
    const unreachable = new Promise<never>((_resolve, reject) => {
      giveUp = reject;
    });
    const onReach = (reached: boolean): void => {
      reachability.onGateway(reached);
      if (!reached) giveUp(new Error('The gateway cannot be reached'));
    };
    const client = new Client({
      intents: [Guilds, GuildMessages, ...(readsMessages ? [MessageContent] : [])],
      rest: { ...restOptions(settings), rejectOnRateLimit: isLongEditWait, makeRequest: reachability.makeRequest },
      ws: { buildStrategy: (manager) => new PatientGateway(manager, ended.signal, onReach) },
      allowedMentions: { ...NO_PINGS, repliedUser: false },
      makeCache: Options.cacheWithLimits({ ...Options.DefaultMakeCacheSettings, MessageManager: 0 }),
    });
    const table = { ...this.parts, client, controls: CONTROLS, clock: new DiscordClock(client.rest), readsMessages };
    this.#session = { client, ended, stop: listen(table) };
    let closedWith: number | undefined;
    client.on(Events.Error, (err) => log.error({ err }, 'discord.js reported an error'));
    client.on(Events.ShardDisconnect, ({ code }) => {
      closedWith = code;
    });
    try {
      const ready = new Promise((resolve) => client.once(Events.ClientReady, resolve));
      await Promise.race([Promise.all([client.login(settings.token), ready]), unreachable]);
    } catch (error) {
      await this.#hangUp();
      if (readsMessages && closedWith === GatewayCloseCodes.DisallowedIntents) return false;
      throw closedWith === GatewayCloseCodes.AuthenticationFailed ? badToken() : error;
    }
    if (ended.signal.aborted) return true;
    const startAfresh = (wait: number): void => {
      if (this.#session?.client === client) void this.#hangUp().then(() => this.#keepTrying(wait));
    };
    // discord.js gives up for good after a fatal close, as when the intent is switched off or the token is reset.
    client.once(Events.ShardDisconnect, ({ code }) => {
      if (this.#session?.client !== client) return;
      say(`Discord closed the connection (code ${code}). Piecemind is connecting again.`);
      this.#isUp = false;
      startAfresh(RECONNECT_MS);
    });
    // A jump of the clock calls for a new login. After a sleep, discord.js needs up to two minutes to notice that its
    // socket is dead. After the clock is set back, it adds the whole jump to its wait for a rate limit.
    onClockJump(ended.signal, () => startAfresh(0));
    return true;
  }

  async #hangUp(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    if (!session) return;
    // Writes in flight get only a moment to finish. Each is recorded, so the next start finds out what became of it.
    await Promise.race([session.stop(), sleep(SHUTDOWN_MS, undefined, { ref: false })]);
    session.ended.abort();
    // A failure to close must not hide the failure that led to it.
    const closing = session.client.destroy().catch((err: unknown) => {
      this.parts.log.warn({ err }, 'The connection to Discord could not be closed');
    });
    await Promise.race([closing, sleep(SHUTDOWN_MS, undefined, { ref: false })]);
  }
}
