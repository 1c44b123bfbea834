import { createPool } from '../../app.ts';
import { inspectFolder } from '../../db/folder/inspect.ts';
import { askHost } from '../../db/folder/requests.ts';
import { UserError } from '../../game/errors.ts';
import { describeReach, describeShortage, describeTurnCost, dollars } from '../../game/money.ts';
import { plural } from '../../game/text.ts';
import { type Config, gatherSettings, readConfig, VARIABLES } from '../../host/config.ts';
import type { Address } from '../../host/requests.ts';
import { checkAddress } from '../../host/start-checks.ts';
import type { ModelPool } from '../../models/pool/pool.ts';
import { useProxy } from '../../models/proxy.ts';
import { usualTurnCost } from '../../services/money/turn-cost.ts';
import { howToRun, say } from '../terminal.ts';
import { Findings, type Verdict } from './findings.ts';
import { tryModel } from './live-check.ts';

const LOW_DISK_BYTES = 500e6;
const noToken = (): string =>
  `there is none, so only the web table will run. Run "${howToRun('setup')}", or set DISCORD_TOKEN to ${VARIABLES.DISCORD_TOKEN.description}.`;

async function judgeModel(findings: Findings, pool: ModelPool, id: string): Promise<Verdict> {
  const lacking = pool.lacks(id);
  if (lacking) throw new UserError(lacking);
  const { isListed, summary, warnings = [] } = await pool.check(id);
  for (const warning of warnings) findings.add(id, 'warn', warning);
  if (isListed) return ['good', summary ?? 'the provider answers, and offers this model.'];
  return ['warn', `the server answers but lists no models. "${howToRun('doctor --live')}" tries a real call.`];
}

async function checkCost(findings: Findings, config: Config, pool: ModelPool, id: string): Promise<void> {
  const cost = await usualTurnCost(pool, id, config.photoEdge);
  if (!cost.isLimited) return;
  const advice = pool.priceAdvice(id);
  const day = { spent: 0, budget: config.dailyBudgetUsd };
  const text = `${describeTurnCost(cost)} The daily budget of ${dollars(day.budget)} is ${describeReach(day, cost)}. ${advice}`;
  findings.add(`${id}, cost`, advice || describeShortage(day, cost) ? 'warn' : 'good', text.trim());
}

async function checkWebTable(findings: Findings, config: Config, inUse: boolean): Promise<void> {
  const running = inUse ? ((await askHost(config.dataDir, ['address'])) as Address) : undefined;
  await checkAddress(config, running?.port);
  const { host, port, password } = config.web;
  const state = running ? `it is running at ${running.url}` : `it can listen on ${host}, port ${port}`;
  findings.add('Web table', 'good', `${state}. These settings have ${password ? 'a' : 'no'} host password.`);
}

function judgeSpace(folder: string, freeBytes: number): Verdict {
  if (freeBytes >= LOW_DISK_BYTES) return ['good', `${folder}, with ${Math.floor(freeBytes / 1e8) / 10} GB free.`];
  return ['warn', `only ${Math.floor(freeBytes / 1e6)} MB are free for ${folder}. Free some space.`];
}

/** Resolves with whether Piecemind is running already. */
async function checkAll(findings: Findings, config: Config, live: boolean): Promise<boolean> {
  await useProxy(config.proxy);
  const folder = await findings.attempt('Data folder', () => inspectFolder(config.dataDir));
  if (folder) findings.add('Data folder', ...judgeSpace(config.dataDir, folder.freeBytes));

  const inUse = folder?.inUse ?? false;
  await findings.attempt('Web table', () => checkWebTable(findings, config, inUse));
  if (config.proxy.advice) findings.add('Proxy', 'warn', config.proxy.advice);

  const { discord } = config;
  if (discord)
    await findings.attempt('Discord', async () =>
      (await import('./discord-check.ts')).checkDiscord(findings, discord, folder?.channelIds ?? []),
    );
  else findings.add('Discord token', 'warn', noToken());

  const pool = await createPool(config);
  for (const id of pool.all) {
    await findings.attempt(id, async () => {
      findings.add(id, ...(await judgeModel(findings, pool, id)));
      await checkCost(findings, config, pool, id);
      if (!live) return;
      for (const [topic, verdict] of Object.entries(await tryModel(config, id)))
        findings.add(`${id}, ${topic}`, ...verdict);
    });
  }
  return inUse;
}

export async function doctor(live = false): Promise<number> {
  const findings = new Findings();
  const config = await findings.attempt('Settings', () => {
    const { env, origins, notes } = gatherSettings();
    for (const note of notes) findings.add('Settings', 'warn', note);
    return readConfig(env, origins);
  });
  const running = config && (await checkAll(findings, config, live));
  const sound = running ? 'Nothing to mend. Piecemind is running already, so do not start another.' : 'Ready to play.';
  say(`\n${findings.problems === 0 ? sound : `${plural(findings.problems, 'problem')} to mend.`}`);
  return findings.problems === 0 ? 0 : 1;
}
