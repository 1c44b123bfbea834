import { EventEmitter } from 'node:events';
import { type DestinationStream, destination, type Logger, pino } from 'pino';
import { COMMANDS } from './commands/all.ts';
import type { Config } from './config.ts';
import { openStore, type Store } from './db/store.ts';
import { Bot } from './discord/bot.ts';
import { createBackends } from './models/backends.ts';
import { ModelPool } from './models/pool.ts';
import type { Events } from './services/core.ts';
import { createServices, type Services } from './services/services.ts';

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

function createLog(config: Config, stream: DestinationStream = destination({ dest: 2, sync: true })): Logger {
  const secrets = [config.discord?.token, ...Object.values(config.providers).map(({ key }) => key)];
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

export async function startApp(config: Config, { say, logTo }: Output): Promise<Engine> {
  const engine = startEngine(config, logTo);
  const { services, models } = engine;
  const bot = config.discord && new Bot({ ...engine, settings: config.discord, commands: COMMANDS, say });
  const stop = async (): Promise<void> => {
    await Promise.all([services.runner.stop(), bot?.stop()]);
    await engine.stop();
  };
  try {
    for (const id of models.all) {
      const advice = models.lacks(id);
      if (advice) say(`${id} cannot play yet. ${advice}`);
      // Looked up now, so that the first turn does not wait for it.
      else void models.traits(id);
      if (models.escapesBudget(id))
        say(`The price of ${id} is not known, so the daily budget does not count its calls.`);
    }
    await bot?.start();
  } catch (error) {
    await stop();
    throw error;
  }
  return { ...engine, stop };
}
