import { EventEmitter } from 'node:events';
import { type DestinationStream, destination, type Logger, pino } from 'pino';
import { COMMANDS } from './commands/all.ts';
import type { Config } from './config.ts';
import { openStore, type Store } from './db/store.ts';
import { Bot } from './discord/bot.ts';
import type { Site } from './game/links.ts';
import { createBackends } from './models/backends.ts';
import { ModelPool } from './models/pool.ts';
import type { Events } from './services/core.ts';
import { createServices, type Services } from './services/services.ts';
import { startWeb, type Web } from './web/server.ts';
import type { Health } from './web/table.ts';

export interface Output {
  /** Prints a line for the host. */
  say(line: string): void;
  /** Standard error, unless given. */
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
    config.discord?.token,
    config.web.password,
    ...Object.values(config.providers).map(({ key }) => key),
  ];
  const hide = (text: string): string =>
    secrets.reduce<string>((rest, secret) => (secret ? rest.replaceAll(secret, '[secret]') : rest), text);
  // Errors from discord.js and the SDKs carry the whole request, with tokens and instructions, so only these are kept.
  const err = (error: unknown): object =>
    error instanceof Error
      ? { type: error.name, code: 'code' in error ? error.code : undefined, stack: hide(error.stack ?? error.message) }
      : { type: typeof error };
  return pino(
    { level: config.logLevel, base: null, timestamp: pino.stdTimeFunctions.isoTime, serializers: { err } },
    stream,
  );
}

export function createPool(config: Config): ModelPool {
  return new ModelPool(config.pool, createBackends(config.providers, config.effort));
}

/** Everything below the tables. */
export function startEngine(config: Config, logTo?: DestinationStream): Engine {
  const log = createLog(config, logTo);
  const store = openStore(config.dataDir);
  const models = createPool(config);
  const events: Events = new EventEmitter();
  const services = createServices({ ...config, store, models, events, log });
  const stop = async (): Promise<void> => {
    await services.runner.stop();
    store.close();
  };
  return { store, models, services, log, stop };
}

export interface App extends Engine {
  site: Site;
  /** The web table as this machine reaches it. */
  localUrl: string;
  /** Connects to Discord, if there is a token. The web table does not wait for it. */
  connect(): Promise<void>;
}

export async function startApp(config: Config, { say, logTo }: Output): Promise<App> {
  const engine = startEngine(config, logTo);
  const { services, store, models, log } = engine;
  let bot: Bot | undefined;
  const health = (): Health => ({
    database: store.isWorking(),
    discord: config.discord ? (bot?.connected ?? false) : null,
  });
  let web: Web | undefined;
  try {
    web = await startWeb({ services, log, health, settings: config.web });
    services.runner.resume();
  } catch (error) {
    await web?.stop();
    await engine.stop();
    throw error;
  }
  const { site, localUrl } = web;
  if (config.discord) bot = new Bot({ services, store, log, site, settings: config.discord, commands: COMMANDS, say });
  // Looked up now, so that the first turn does not wait for it.
  for (const id of models.all) if (!models.lacks(id)) void models.traits(id);
  const stop = async (): Promise<void> => {
    await Promise.all([services.runner.stop(), bot?.stop(), web.stop()]);
    await engine.stop();
  };
  return { ...engine, site, localUrl, connect: async () => bot?.start(), stop };
}
