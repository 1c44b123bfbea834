import { existsSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createPool } from '../../app.ts';
import {
  type Application,
  createRest,
  fetchApplication,
  INTENT_ADVICE,
  INVITE_ADVICE,
  inviteLink,
} from '../../discord/connection/portal.ts';
import { orRefuse, UserError } from '../../game/errors.ts';
import { gatherSettings, readConfig, SETTING_NAMES } from '../../host/config.ts';
import { withSetting } from '../../host/env-file.ts';
import { type Environment, readEnvFile } from '../../host/environment.ts';
import { splitModel } from '../../models/catalogue.ts';
import { ModelFault } from '../../models/faults.ts';
import { WorkspaceFault } from '../../models/providers/anthropic/adapter.ts';
import { useProxy } from '../../models/proxy.ts';
import { howToRun, say } from '../terminal.ts';
import { Prompter } from './prompter.ts';

const FILE = '.env';
const FINDING_THE_TOKEN =
  'Discord: at https://discord.com/developers/applications press New Application. Under Bot, switch on\nMessage Content Intent, then press Reset Token and copy the token.';
const FINDING_THE_WORKSPACE =
  'Copy the id of a workspace, which starts with wrkspc_, from https://platform.claude.com/settings/workspaces';

/** Resolves with what to tell the host, or rejects with why the value will not do. */
type Check = (env: Environment) => Promise<string>;

/** Resolves with the value to save, or with undefined to leave the setting as it is. */
async function ask(prompter: Prompter, env: Environment, variable: string, check: Check): Promise<string | undefined> {
  let offered = env[variable];
  for (;;) {
    const typed = await prompter.secret(
      `${variable} (hidden; Enter ${offered ? 'keeps the one you have' : 'skips it'}): `,
    );
    const value = typed || offered;
    if (!value) return undefined;
    try {
      say(`✓ ${await check({ ...env, [variable]: value })}`);
      return typed || undefined;
    } catch (error) {
      if (!(error instanceof UserError || error instanceof ModelFault)) throw error;
      if (['unavailable', 'down', 'limited', 'unknown-model', 'blind', 'credit'].includes(error.kind)) {
        say(`! It could not be checked, and is kept as it is. ${error.message}`);
        return typed || undefined;
      }
      const reason = error instanceof ModelFault ? ` ${error.problem}` : '';
      say(`✗ That ${variable} was not accepted.${reason} Copy it again, whole, and paste it here.`);
      if (typed === undefined)
        throw new UserError(`Nothing valid was given for ${variable}. Run "${howToRun('setup')}" again.`);
      offered = undefined;
      env[variable] = undefined;
    }
  }
}

/** Writes one setting to .env, and leaves its other lines as they are. */
function save(variable: string, value: string): void {
  const text = withSetting(readEnvFile(FILE).text, variable, value, SETTING_NAMES);
  orRefuse(
    () => {
      // If .env is a symbolic link, its target is changed and the link is kept.
      const file = existsSync(FILE) ? realpathSync(FILE) : FILE;
      const partial = `${file}.new`;
      rmSync(partial, { force: true });
      writeFileSync(partial, text, { mode: 0o600 });
      renameSync(partial, file);
    },
    `${resolve(FILE)} cannot be written: run this in a folder of your own.`,
  );
}

export async function setup(): Promise<void> {
  const { env, origins, notes } = gatherSettings(FILE);
  for (const note of notes) say(`! ${note}`);
  const { pool, providers, proxy } = readConfig({ ...env, DISCORD_TOKEN: undefined }, origins);
  await useProxy(proxy);
  const prompter = new Prompter();
  let saved = false;
  const settle = async (variable: string, explanation: string, check: Check): Promise<void> => {
    say(`\n${explanation}`);
    const value = await ask(prompter, env, variable, check);
    if (!value) return;
    env[variable] = value;
    save(variable, value);
    saved = true;
    if (origins[variable] === 'shell') say(`! ${variable} is also set in your shell, and that one wins over ${FILE}.`);
  };

  let application: Application | undefined;
  try {
    await settle('DISCORD_TOKEN', FINDING_THE_TOKEN, async (candidate) => {
      const { discord } = readConfig(candidate);
      application = discord && (await fetchApplication(createRest(discord)));
      return `Discord knows this bot as ${application?.name}.`;
    });
    for (const [name, { prefix, label, keyFrom }] of Object.entries(providers)) {
      if (!keyFrom) continue;
      const model = [...pool.models, pool.fallback ?? ''].find((id) => splitModel(id).provider === name) ?? '';
      const check: Check = async (candidate) => {
        const { isListed } = await (await createPool(readConfig(candidate))).check(model);
        return `${label} ${isListed ? `accepts the key, and offers ${model}` : 'answers, but lists no models to check'}.`;
      };
      let needsWorkspace = false;
      await settle(`${prefix}_API_KEY`, `${label}: make a key at https://${keyFrom}`, (candidate) =>
        check(candidate).catch((error: unknown) => {
          if (!(error instanceof WorkspaceFault)) throw error;
          needsWorkspace = true;
          return `${label} knows the key. ${error.problem}`;
        }),
      );
      if (needsWorkspace) await settle('ANTHROPIC_WORKSPACE_ID', FINDING_THE_WORKSPACE, check);
    }
  } finally {
    prompter.close();
  }
  say(saved ? `\nSaved in ${resolve(FILE)}, which only you can read.` : '\nNothing was changed.');
  if (application && !application.readsMessages) say(`! The bot cannot see posted photos yet. ${INTENT_ADVICE}`);
  if (application) say(`Invite the bot to your server. ${INVITE_ADVICE}: ${inviteLink(application)}`);
  say(`Then run: ${howToRun()}`);
}
