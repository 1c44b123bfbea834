import { EventEmitter } from 'node:events';
import { type DestinationStream, destination, type Logger, pino } from 'pino';
import { answerRequests } from './db/folder/requests.ts';
import { openStore, type Store } from './db/store.ts';
import type { Bot, BotParts } from './discord/connection/bot.ts';
import type { Site } from './game/links.ts';
import { compileReplyParser } from './game/reply/reply.ts';
import { SCRIPTED_MODEL } from './game/turn/summary.ts';
import type { Config } from './host/config.ts';
import { answerHost } from './host/requests.ts';
import { checkAddress } from './host/start-checks.ts';
import { createBackends } from './models/pool/backends.ts';
import { ModelPool } from './models/pool/pool.ts';
import type { Events } from './services/core.ts';
import { Services } from './services/services.ts';
import type { Web } from './web/server.ts';
import type { Health, WebTable } from './web/table.ts';

const ADDRESS_POLL_MS = 2000;

export interface Output {
  /** Prints a line for the host. */
  say(line: string): void;
  /** The address in links and QR codes has changed, as when the laptop joins another wifi. */
  onNewAddress?(): void;
  /** Where the log goes. The default is standard error. */
  logTo?: DestinationStream;
}

export interface Engine {
  store: Store;
  models: ModelPool;
  services: Services;
  log: Logger;
  stop(): Promise<void>;
}

/** A log that cannot be written, as on a full disk, must not end the game. */
function standardError(): DestinationStream {
  return destination({ dest: 2, sync: true, maxLength: 1024 * 1024 }).on('error', () => {});
}

function createLog(config: Config, stream = standardError()): Logger {
  const secrets = [
    config.mcpToken,
    config.discord?.token,
    config.web.password,
    ...Object.values(config.providers).map(({ key }) => key),
  ];
  const hide = (text: string): string =>
    secrets.reduce<string>((rest, secret) => (secret ? rest.replaceAll(secret, '[secret]') : rest), text);
  // Errors from discord.js and the SDKs carry the whole request, with tokens and instructions, so most fields are dropped.
  const err = (error: unknown): object =>
    error instanceof Error
      ? { type: error.name, code: 'code' in error ? error.code : undefined, stack: hide(error.stack ?? error.message) }
      : { type: typeof error };
  return pino(
    { level: config.logLevel, base: null, timestamp: pino.stdTimeFunctions.isoTime, serializers: { err } },
    stream,
  );
}

/** The demo's pool. It has no provider, and refuses every model except the scripted one. */
class ScriptOnlyPool extends ModelPool {
  override lacks(id: string): string | undefined {
    return id === SCRIPTED_MODEL ? undefined : 'The demo calls no model: stop it, and leave "demo" out of the command.';
  }
}

export async function createPool({ pool, providers }: Config): Promise<ModelPool> {
  const Pool = Object.keys(providers).length > 0 ? ModelPool : ScriptOnlyPool;
  return new Pool(pool, await createBackends(providers));
}

/** Starts the store, the models and the services: everything except Discord, the web table and MCP. */
export async function startEngine(config: Config, logTo?: DestinationStream): Promise<Engine> {
  const log = createLog(config, logTo);
  const models = await createPool(config);
  const store = openStore(config.dataDir);
  const events: Events = new EventEmitter();
  const services = new Services({ ...config, store, models, events, log });
  const stop = async (): Promise<void> => {
    services.rulebooks.stop();
    await services.calls.stop();
    store.close();
  };
  return { store, models, services, log, stop };
}

export interface App extends Engine {
  site: Site;
  /** The web table as this machine reaches it. */
  localUrl: string;
  otherAddresses: Web['otherAddresses'];
  /** Connects to Discord, if there is a token. The web table does not wait for it. */
  connect(): Promise<void>;
}

/** Redraws the links and QR codes of open pages when the address changes. Returns a function that stops watching. */
function watchAddress(site: Site, { services, log }: Engine, onNewAddress: Output['onNewAddress']): () => void {
  let { url } = site;
  const timer = setInterval(() => {
    try {
      if (site.url === url) return;
      url = site.url;
      onNewAddress?.();
      for (const { id } of services.games.list()) services.events.emit('changed', id, 'game');
    } catch (err) {
      log.warn({ err }, "This computer's address could not be followed");
    }
  }, ADDRESS_POLL_MS).unref();
  return () => clearInterval(timer);
}

type Mcp = WebTable['mcp'] & { stop(): Promise<void> };

/** The MCP server is loaded only if the host has set its token. */
async function startMcp({ mcpToken }: Config, engine: Engine, site: () => Site | undefined): Promise<Mcp | undefined> {
  if (!mcpToken) return undefined;
  const handler = (await import('./mcp/http.ts')).createHandler({ ...engine, site });
  return { token: mcpToken, answer: handler.fetch, stop: handler.close };
}

type BotFactory = (parts: Omit<BotParts, 'settings' | 'commands'>) => Bot;

/** discord.js and the commands are loaded only if the host has set a Discord token. */
async function loadDiscord({ discord }: Config): Promise<BotFactory | undefined> {
  if (!discord) return undefined;
  const [{ Bot }, { COMMANDS }] = await Promise.all([
    import('./discord/connection/bot.ts'),
    import('./commands/all.ts'),
  ]);
  return (parts) => new Bot({ ...parts, settings: discord, commands: COMMANDS });
}

export async function startApp(config: Config, { say, logTo, onNewAddress }: Output): Promise<App> {
  const [{ startWeb }, createBot] = await Promise.all([import('./web/server.ts'), loadDiscord(config)]);
  const engine = await startEngine(config, logTo);
  const { services, store, log } = engine;
  let bot: Bot | undefined;
  const health = (): Health => ({
    database: store.isWorking(),
    discord: config.discord ? (bot?.connected ?? false) : null,
  });
  let web: Web | undefined;
  let mcp: Mcp | undefined;
  try {
    await checkAddress(config);
    mcp = await startMcp(config, engine, () => web?.site);
    web = await startWeb({ services, log, health, mcp, settings: config.web });
    services.runner.resume();
  } catch (error) {
    await web?.stop();
    await engine.stop();
    throw error;
  }
  const { site, localUrl, otherAddresses } = web;
  bot = createBot?.({ services, store, log, site, say });
  // Each model's traits are looked up now, so that the first turn does not wait for them.
  void services.money.lookUpModels();
  compileReplyParser();
  const port = Number(new URL(localUrl).port || 80);
  const stopAnswering = answerRequests(
    config.dataDir,
    (words) => answerHost(services, { url: site.url, port }, words),
    (err) => log.error({ err }, 'A request from the terminal could not be answered'),
  );
  const stopWatching = watchAddress(site, engine, onNewAddress);
  const stop = async (): Promise<void> => {
    stopAnswering();
    stopWatching();
    await Promise.all([services.calls.stop(), bot?.stop(), mcp?.stop(), web.stop()]);
    await engine.stop();
  };
  return { ...engine, site, localUrl, otherAddresses, connect: async () => bot?.start(), stop };
}
