import { z } from 'zod';
import type { DiscordSettings } from '../discord/connection/portal.ts';
import { UserError } from '../game/errors.ts';
import { DEFAULT_MODEL, PROVIDERS, type ProviderRow, type ProviderSetup, splitModel } from '../models/catalogue.ts';
import type { PoolOptions } from '../models/pool/pool.ts';
import { EFFORTS } from '../models/provider.ts';
import {
  AGENT_CONCURRENCY,
  type Agent,
  agentId,
  agentList,
  agentPrefix,
  agentSetup,
  isAgent,
} from '../models/providers/a2a/agents.ts';
import { type ProxySettings, readProxy, useProxy } from '../models/proxy.ts';
import type { WebSettings } from '../web/server.ts';
import { type Environment, expandFolder, type Gathered, gather, howToSet, type Origins } from './environment.ts';

export interface Config {
  discord: DiscordSettings | undefined;
  providers: Record<string, ProviderSetup>;
  pool: PoolOptions;
  dailyBudgetUsd: number;
  howToRaiseBudget(usd: number): string;
  photoEdge: number;
  dataDir: string;
  logLevel: string;
  proxy: ProxySettings;
  web: WebSettings;
  mcpToken: string | undefined;
  origins: Origins;
}

// Each schema's description finishes the sentence "Set NAME to …".
const list = z.string().transform((text) => text.split(/[\s,;]+/).filter(Boolean));
const lowered = z.string().toLowerCase();
const address = z
  .url({ protocol: /^https?$/ })
  .regex(/^[^#]*$/)
  .transform((url) => url.replace(/\/+$/, ''));
const secret = z.string().regex(/^[\x21-\x7e]+$/);

/** A token may be pasted with the word that goes before it in a header. */
function tokenAfter(word: 'Bot' | 'Bearer') {
  const bare = z.string().transform((token) => token.replace(new RegExp(`^${word}\\s+`, 'i'), ''));
  return bare.pipe(secret).optional();
}

function whole(least: number, most: number, fallback: number, unit: string) {
  const schema = z.coerce.number().int().min(least).max(most);
  return schema.default(fallback).describe(`a whole number of ${unit} from ${least} to ${most}`);
}

function seconds(fallback: number) {
  return z.coerce.number().positive().max(3600).default(fallback).describe('a number of seconds, at most 3600');
}

const model = z
  .string()
  .max(100)
  .regex(/^[^#]*$/)
  .transform((id) => `${splitModel(id).provider.toLowerCase()}/${splitModel(id).model}`)
  .transform((id) => (isAgent(id) ? id.toLowerCase() : id))
  .refine((id) => (isAgent(id) || Object.hasOwn(PROVIDERS, splitModel(id).provider)) && splitModel(id).model !== '');
const MODEL_FORM = `provider/model, such as ${DEFAULT_MODEL}, where the provider is one of ${Object.keys(PROVIDERS).join(', ')}`;

const rate = z
  .string()
  .regex(/^(\d+(\.\d+)?|\.\d+)$/)
  .transform(Number);
/** Reads a list such as "openai/gpt-6.2-sol=2/10, vllm/mine = $0.10 / $0.50". */
const prices = z
  .string()
  .transform((text) => text.replace(/\s*([=/])\s*\$?/g, '$1'))
  .pipe(list)
  .transform((entries) => entries.map((entry) => /^(.+)=(.+)\/(.+)$/.exec(entry)?.slice(1)))
  .pipe(z.array(z.tuple([model.refine((id) => !isAgent(id)), rate, rate])));

export const VARIABLES = {
  DISCORD_TOKEN: tokenAfter('Bot').describe(
    'the token from discord.com/developers/applications (your app → Bot → Reset Token)',
  ),
  DISCORD_GUILDS: list
    .pipe(z.array(z.string().regex(/^\d{17,20}$/)))
    .default([])
    .describe('server ids with commas between them (in Discord, with Developer Mode on: Copy Server ID)'),
  DISCORD_API_URL: address.optional().describe('an http or https address, or leave it out to use Discord itself'),
  ANTHROPIC_WORKSPACE_ID: secret
    .optional()
    .describe('the id of a workspace, from platform.claude.com/settings/workspaces'),
  PIECEMIND_MODELS: list
    .pipe(z.tuple([model], model))
    .default([DEFAULT_MODEL])
    .describe(`a list of ${MODEL_FORM}`),
  PIECEMIND_FALLBACK_MODEL: model.optional().describe(MODEL_FORM),
  PIECEMIND_AGENTS: agentList
    .default([])
    .describe(
      'a list of name=address, such as knight=https://knight.example.com, with each name used once and no password or ? in an address',
    ),
  PIECEMIND_EFFORT: lowered
    .pipe(z.enum(EFFORTS))
    .default('medium')
    .describe(`one of ${EFFORTS.join(', ')}`),
  PIECEMIND_DAILY_BUDGET_USD: z
    .string()
    .transform((text) => text.replace(/^\$(?=.)|(?<=\d)\s*(\$|USD)$/i, ''))
    .pipe(z.coerce.number<string>().min(0))
    .default(20)
    .describe('a number of US dollars, such as 20 or 7.50'),
  PIECEMIND_PRICES: prices
    .default([])
    .describe('a list of provider/model=in/out, in dollars for a million tokens, such as openai/gpt-6.2-sol=2/10'),
  PIECEMIND_CACHE_WARMUP: z.stringbool().default(true).describe('on or off'),
  PIECEMIND_UPLOAD_ONCE: z.stringbool().default(true).describe('on or off'),
  PIECEMIND_RETRIES: whole(0, 10, 3, 'retries'),
  PIECEMIND_FIRST_BYTE_SECONDS: seconds(60),
  PIECEMIND_SILENCE_SECONDS: seconds(45),
  PIECEMIND_PIECE_SECONDS: seconds(240),
  PIECEMIND_PHOTO_EDGE: whole(512, 2576, 1568, 'pixels'),
  PIECEMIND_DATA_DIR: z.string().default('./data').describe('a folder, with no $VARIABLE in it that is not set'),
  HOST: z
    .string()
    .regex(/^[\w.:-]+$/)
    .default('127.0.0.1')
    .describe('an address of this machine, such as 127.0.0.1 or 0.0.0.0'),
  PORT: z.coerce.number().int().min(0).max(65_535).default(3000).describe('a port number, such as 3000'),
  PIECEMIND_PUBLIC_URL: address
    .refine((url) => new URL(url).href === `${new URL(url).origin}/`)
    .optional()
    .describe('the address that guests use, with no path, such as https://games.example.com'),
  PIECEMIND_HOST_PASSWORD: z.string().optional().describe('any text'),
  PIECEMIND_MCP_TOKEN: secret.min(16).optional().describe('at least 16 random letters and digits, with no spaces'),
  PIECEMIND_LOG_LEVEL: lowered
    .pipe(z.enum(['warn', 'error', 'silent']))
    .default('warn')
    .describe('one of warn, error, silent'),
};

function providerVariables(row: ProviderRow) {
  const key = secret.optional().describe(`a key from ${row.keyFrom ?? 'your server'}, with no spaces`);
  const url = address.default(row.url).describe(`an http or https address, such as ${row.url}`);
  return {
    key: [`${row.prefix}_API_KEY`, key],
    url: [`${row.prefix}_BASE_URL`, url],
    concurrency: [`PIECEMIND_${row.prefix}_CONCURRENCY`, whole(1, 1000, row.concurrency, 'calls')],
  } as const;
}

function agentVariables(prefix: string) {
  return {
    token: [`${prefix}_TOKEN`, tokenAfter('Bearer').describe("the token from the agent's owner, with no spaces")],
    concurrency: [`${prefix}_CONCURRENCY`, whole(1, 1000, AGENT_CONCURRENCY, 'calls')],
  } as const;
}

const GROUPS = [...Object.values<ProviderRow>(PROVIDERS).map(providerVariables), agentVariables(agentPrefix('<NAME>'))];

/** Every setting that there is. */
const SCHEMAS: Record<string, z.ZodType> = {
  ...VARIABLES,
  ...Object.fromEntries(GROUPS.flatMap((group) => Object.values<readonly [string, z.ZodType]>(group))),
  ...Object.fromEntries(['HTTP', 'HTTPS', 'ALL', 'NO'].map((kind) => [`${kind}_PROXY`, z.string().regex(/^[^#]*$/)])),
};

export const SETTING_NAMES: readonly string[] = Object.keys(SCHEMAS);

/** `setIn` is where messages tell the host to put a setting, if not in `.env`. */
export function readConfig(env: Environment, origins: Origins = {}, setIn?: string): Config {
  // The message never holds the value, which may be a secret.
  const refuse = (name: string, { description = '' }: z.ZodType): never => {
    throw new UserError(`${name} is not valid: ${howToSet(origins, name, description, setIn)}.`);
  };
  const read = <Schema extends z.ZodType>(name: string, schema: Schema): z.output<Schema> => {
    const result = schema.safeParse(env[name]?.trim() || undefined);
    return result.success ? result.data : refuse(name, schema);
  };
  const get = <Name extends keyof typeof VARIABLES>(name: Name): z.output<(typeof VARIABLES)[Name]> =>
    read<z.ZodType>(name, VARIABLES[name]) as z.output<(typeof VARIABLES)[Name]>;
  const readProvider = (name: string, row: ProviderRow): ProviderSetup => {
    const { key, url, concurrency } = providerVariables(row);
    const priced = get('PIECEMIND_PRICES').filter(([id]) => splitModel(id).provider === name);
    return {
      ...row,
      key: read(...key),
      setIn,
      url: read(...url),
      ...(row.api === 'anthropic' && { workspaceId: get('ANTHROPIC_WORKSPACE_ID') }),
      concurrency: read(...concurrency),
      prices: new Map(priced.map(([id, input, output]) => [splitModel(id).model, { input, output }])),
    };
  };
  const readAgent = (agent: Agent): [string, ProviderSetup] => {
    const { token, concurrency } = agentVariables(agentPrefix(agent.name));
    return [agentId(agent.name), agentSetup(agent, read(...token), read(...concurrency))];
  };
  const agents = Object.fromEntries(get('PIECEMIND_AGENTS').map(readAgent));
  const token = get('DISCORD_TOKEN');
  const [first, ...others] = get('PIECEMIND_MODELS');
  const models: PoolOptions['models'] = [
    first,
    ...new Set([...others, ...Object.keys(agents)].filter((id) => id !== first)),
  ];
  const fallback = get('PIECEMIND_FALLBACK_MODEL');
  const unnamed = [...models, fallback ?? first].find((id) => isAgent(id) && !agents[id]);
  if (unnamed) {
    const entry = `a list that holds ${splitModel(unnamed).model}=<its address>`;
    throw new UserError(`The agent ${unnamed} has no address: ${howToSet(origins, 'PIECEMIND_AGENTS', entry, setIn)}.`);
  }
  const used = new Set([...models, fallback ?? first].map((id) => splitModel(id).provider));
  const rows = Object.entries<ProviderRow>(PROVIDERS).filter(([name]) => used.has(name));
  return {
    discord: token ? { token, apiUrl: get('DISCORD_API_URL'), guilds: get('DISCORD_GUILDS') } : undefined,
    providers: { ...Object.fromEntries(rows.map(([name, row]) => [name, readProvider(name, row)])), ...agents },
    pool: {
      models,
      fallback,
      effort: get('PIECEMIND_EFFORT'),
      retries: get('PIECEMIND_RETRIES'),
      warmCache: get('PIECEMIND_CACHE_WARMUP'),
      uploadOnce: get('PIECEMIND_UPLOAD_ONCE'),
      firstByteMs: get('PIECEMIND_FIRST_BYTE_SECONDS') * 1000,
      silenceMs: get('PIECEMIND_SILENCE_SECONDS') * 1000,
      pieceMs: get('PIECEMIND_PIECE_SECONDS') * 1000,
    },
    dailyBudgetUsd: get('PIECEMIND_DAILY_BUDGET_USD'),
    howToRaiseBudget: (usd) =>
      `To raise it, ${howToSet(origins, 'PIECEMIND_DAILY_BUDGET_USD', String(usd), setIn)}, and restart Piecemind.`,
    photoEdge: get('PIECEMIND_PHOTO_EDGE'),
    dataDir: expandFolder(get('PIECEMIND_DATA_DIR'), env) ?? refuse('PIECEMIND_DATA_DIR', VARIABLES.PIECEMIND_DATA_DIR),
    logLevel: get('PIECEMIND_LOG_LEVEL'),
    proxy: readProxy(env),
    web: {
      host: get('HOST'),
      port: get('PORT'),
      publicUrl: get('PIECEMIND_PUBLIC_URL'),
      password: get('PIECEMIND_HOST_PASSWORD'),
    },
    mcpToken: get('PIECEMIND_MCP_TOKEN'),
    origins,
  };
}

export function gatherSettings(file = '.env', shell: Environment = process.env): Gathered {
  return gather(file, shell, SCHEMAS);
}

/** For a command that is about to use them: prints what could not be used, and sends requests through any proxy. */
export async function loadConfig(overrides: Environment = {}, setIn?: string): Promise<Config> {
  const { env, origins, notes } = gatherSettings();
  for (const note of notes) console.error(note);
  const config = readConfig({ ...env, ...overrides }, origins, setIn);
  await useProxy(config.proxy);
  return config;
}
