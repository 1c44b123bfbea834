import { createPool } from '../app.ts';
import { inspectFolder } from '../db/inspect.ts';
import { askHost } from '../db/requests.ts';
import {
  createRest,
  type DiscordSettings,
  fetchApplication,
  INTENT_ADVICE,
  INVITE_ADVICE,
  inviteLink,
  PUBLIC_BOT_ADVICE,
} from '../discord/connection/portal.ts';
import { type Server, surveyServers } from '../discord/connection/survey.ts';
import { servesGuild } from '../discord/connection/table.ts';
import { UserError } from '../game/errors.ts';
import { listSome, plural } from '../game/text.ts';
import { type Config, gatherSettings, readConfig, VARIABLES } from '../host/config.ts';
import type { Address } from '../host/requests.ts';
import { checkAddress } from '../host/start-checks.ts';
import { ModelFault } from '../models/faults.ts';
import type { ModelPool } from '../models/pool/pool.ts';
import { useProxy } from '../models/proxy.ts';
import { tryModel } from './live-check.ts';
import { howToRun, say } from './terminal.ts';

const LOW_DISK_BYTES = 500e6;

class Findings {
  problems = 0;

  good(topic: string, text: string): void {
    say(`✓ ${topic}: ${text}`);
  }

  warn(topic: string, text: string): void {
    say(`! ${topic}: ${text}`);
  }

  bad(topic: string, text: string): void {
    this.problems++;
    say(`✗ ${topic}: ${text}`);
  }

  /** A check that fails does not stop the ones after it. */
  async attempt<T>(topic: string, check: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      const known = error instanceof UserError || error instanceof ModelFault;
      this.bad(
        topic,
        known
          ? error.message
          : `the check failed (${(error as Error).message}). Check the connection and run this again.`,
      );
      return undefined;
    }
  }
}

function checkChannels(findings: Findings, { name, channels }: Server, gameChannels: string[]): void {
  const topic = `Channels in ${name}`;
  const ready = channels.filter(({ missing }) => missing.length === 0).map((channel) => `#${channel.name}`);
  if (ready.length > 0) findings.good(topic, `${listSome(ready, 6)} can hold a game.`);
  else
    findings.bad(
      topic,
      'no text channel gives the bot all that it needs. Open the invite link again to restore its role.',
    );
  for (const { id, name, missing } of channels) {
    const hasGame = gameChannels.includes(id);
    // A channel that is hidden from the bot, and has no game, is nobody's mistake.
    if (missing.length === 0 || (missing.includes('View Channel') && !hasGame)) continue;
    const advice = `#${name} lacks ${missing.join(', ')}. Allow that for the bot under Edit Channel → Permissions.`;
    findings[hasGame ? 'bad' : 'warn'](topic, advice);
  }
}

async function checkDiscord(findings: Findings, settings: DiscordSettings, gameChannels: string[]): Promise<void> {
  const application = await fetchApplication(createRest(settings));
  findings.good('Discord token', `it belongs to ${application.name}.`);
  if (application.readsMessages) findings.good('Message content intent', 'it is on.');
  else findings.bad('Message content intent', `it is off, so posted photos are not seen. ${INTENT_ADVICE}`);
  if (application.anyoneCanInvite && settings.guilds.length === 0) {
    findings.warn('Public bot', `anyone can invite the bot and spend your model budget. ${PUBLIC_BOT_ADVICE}`);
  }
  const servers = await surveyServers(settings);
  const served = servers.filter(({ id }) => servesGuild(settings, id));
  const list = (some: Server[]): string =>
    listSome(
      some.map(({ id, name }) => `${name} (${id})`),
      6,
    );
  if (servers.length === 0)
    findings.bad('Servers', `the bot is in none. Invite it. ${INVITE_ADVICE}: ${inviteLink(application)}`);
  else if (served.length === 0)
    findings.bad(
      'Servers',
      `the bot is in ${list(servers)}, but DISCORD_GUILDS lists none of these. Add the id there.`,
    );
  else findings.good('Servers', `${list(served)}.`);
  for (const server of served) checkChannels(findings, server, gameChannels);
}

async function checkModel(findings: Findings, pool: ModelPool, id: string): Promise<void> {
  const lacking = pool.lacks(id);
  if (lacking) throw new UserError(lacking);
  const card = await pool.describe(id);
  for (const warning of card?.warnings ?? []) findings.warn(id, warning);
  if (card) findings.good(id, card.summary);
  else if (await pool.check(id)) findings.good(id, 'the provider answers, and offers this model.');
  else findings.warn(id, `the server answers but lists no models. "${howToRun('doctor --live')}" tries a real call.`);
  const advice = pool.priceAdvice(id);
  if (advice) findings.warn(id, advice);
}

async function checkWebTable(findings: Findings, config: Config, inUse: boolean): Promise<void> {
  const running = inUse ? ((await askHost(config.dataDir, ['address'])) as Address) : undefined;
  await checkAddress(config, running?.port);
  const { host, port, password } = config.web;
  const state = running ? `it is running at ${running.url}` : `it can listen on ${host}, port ${port}`;
  findings.good('Web table', `${state}. These settings have ${password ? 'a' : 'no'} host password.`);
}

/** Resolves with whether Piecemind is running already. */
async function checkAll(findings: Findings, config: Config, live: boolean): Promise<boolean> {
  await useProxy(config.proxy);
  const folder = await findings.attempt('Data folder', () => inspectFolder(config.dataDir));
  if (folder && folder.freeBytes < LOW_DISK_BYTES) {
    findings.warn(
      'Data folder',
      `only ${Math.floor(folder.freeBytes / 1e6)} MB are free for ${config.dataDir}. Free some space.`,
    );
  } else if (folder) {
    findings.good('Data folder', `${config.dataDir}, with ${Math.floor(folder.freeBytes / 1e8) / 10} GB free.`);
  }

  const inUse = folder?.inUse ?? false;
  await findings.attempt('Web table', () => checkWebTable(findings, config, inUse));
  if (config.proxy.advice) findings.warn('Proxy', config.proxy.advice);

  const { discord } = config;
  if (discord) await findings.attempt('Discord', () => checkDiscord(findings, discord, folder?.channelIds ?? []));
  else
    findings.warn(
      'Discord token',
      `there is none, so only the web table will run. Run "${howToRun('setup')}", or set DISCORD_TOKEN to ${VARIABLES.DISCORD_TOKEN.description}.`,
    );

  const pool = createPool(config);
  for (const id of pool.all) {
    await findings.attempt(id, async () => {
      await checkModel(findings, pool, id);
      if (!live) return;
      for (const { topic, level, text } of await tryModel(config, id)) findings[level](`${id}, ${topic}`, text);
    });
  }
  return inUse;
}

export async function doctor(live: boolean): Promise<number> {
  const findings = new Findings();
  const config = await findings.attempt('Settings', () => {
    const { env, origins, notes } = gatherSettings();
    for (const note of notes) findings.warn('Settings', note);
    return readConfig(env, origins);
  });
  const running = config && (await checkAll(findings, config, live));
  const sound = running ? 'Nothing to mend. Piecemind is running already, so do not start another.' : 'Ready to play.';
  say(`\n${findings.problems === 0 ? sound : `${plural(findings.problems, 'problem')} to mend.`}`);
  return findings.problems === 0 ? 0 : 1;
}
