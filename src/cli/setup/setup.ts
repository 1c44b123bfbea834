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
import { UserError } from '../../game/errors.ts';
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

interface Question {
  variable: string;
  explanation: string;
  /** Resolves with what to tell the host, or rejects with why the value will not do. */
  check(env: Environment): Promise<string>;
  /** Given for a question that is asked only after certain earlier answers. */
  isNeeded?(): boolean;
}

/** Resolves with the value to save, or with undefined to leave the setting as it is. */
async function ask(
  prompter: Prompter,
  env: Environment,
  { variable, explanation, check }: Question,
): Promise<string | undefined> {
  say(`\n${explanation}`);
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
  try {
    // If .env is a symbolic link, its target is changed and the link is kept.
    const file = existsSync(FILE) ? realpathSync(FILE) : FILE;
    const partial = `${file}.new`;
    rmSync(partial, { force: true });
    writeFileSync(partial, text, { mode: 0o600 });
    renameSync(partial, file);
  } catch {
    throw new UserError(`${resolve(FILE)} cannot be written: run this in a folder of your own.`);
  }
}

export async function setup(): Promise<number> {
  const { env, origins, notes } = gatherSettings(FILE);
  for (const note of notes) say(`! ${note}`);
  const { pool, providers, proxy } = readConfig({ ...env, DISCORD_TOKEN: undefined }, origins);
  await useProxy(proxy);
  let application: Application | undefined;
  const questions: Question[] = [
    {
      variable: 'DISCORD_TOKEN',
      explanation:
        'Discord: at https://discord.com/developers/applications press New Application. Under Bot, switch on\nMessage Content Intent, then press Reset Token and copy the token.',
      async check(candidate) {
        const { discord } = readConfig(candidate);
        application = discord && (await fetchApplication(createRest(discord)));
        return `Discord knows this bot as ${application?.name}.`;
      },
    },
  ];
  for (const [name, { prefix, label, keyFrom }] of Object.entries(providers)) {
    const model = [...pool.models, pool.fallback ?? ''].find((id) => splitModel(id).provider === name) ?? '';
    const check = async (candidate: Environment): Promise<string> => {
      const { isListed } = await (await createPool(readConfig(candidate))).check(model);
      return isListed
        ? `${label} accepts the key, and offers ${model}.`
        : `${label} answers, but lists no models to check.`;
    };
    let needsWorkspace = false;
    const checkKey = (candidate: Environment): Promise<string> =>
      check(candidate).catch((error: unknown) => {
        if (!(error instanceof WorkspaceFault)) throw error;
        needsWorkspace = true;
        return `${label} knows the key. ${error.problem}`;
      });
    if (keyFrom)
      questions.push({
        variable: `${prefix}_API_KEY`,
        explanation: `${label}: make a key at https://${keyFrom}`,
        check: checkKey,
      });
    const explanation =
      'Copy the id of a workspace, which starts with wrkspc_, from https://platform.claude.com/settings/workspaces';
    questions.push({ variable: 'ANTHROPIC_WORKSPACE_ID', explanation, check, isNeeded: () => needsWorkspace });
  }

  const prompter = new Prompter();
  let saved = false;
  try {
    for (const question of questions) {
      if (question.isNeeded?.() === false) continue;
      const value = await ask(prompter, env, question);
      if (!value) continue;
      env[question.variable] = value;
      save(question.variable, value);
      saved = true;
      if (origins[question.variable] === 'shell')
        say(`! ${question.variable} is also set in your shell, and that one wins over ${FILE}.`);
    }
  } finally {
    prompter.close();
  }
  say(saved ? `\nSaved in ${resolve(FILE)}, which only you can read.` : '\nNothing was changed.');
  if (application && !application.readsMessages) say(`! The bot cannot see posted photos yet. ${INTENT_ADVICE}`);
  if (application) say(`Invite the bot to your server. ${INVITE_ADVICE}: ${inviteLink(application)}`);
  say(`Then run: ${howToRun()}`);
  return 0;
}
