import { parseArgs } from 'node:util';
import { VERSION } from '../documents/version.ts';
import { UserError } from '../game/errors.ts';
import type { Config } from '../host/config.ts';
import { howToRun, say } from './terminal.ts';

const WITH_VALUE = ['side', 'map', 'setup', 'url', 'renew', 'delete'] as const;

/** The flags that were given. Each has been checked against the subcommand's own. */
type Flags = Partial<Record<(typeof WITH_VALUE)[number], string>> &
  Partial<Record<'lan' | 'once' | 'json' | 'all-pages' | 'live' | 'yes', true>>;

interface Subcommand {
  /** The names of its arguments. One in [brackets] may be left out, and a last one that ends in "..." repeated. */
  takes?: string[];
  /** A flag that takes a value has a word for it after its name, as in "map <file>". */
  flags?: Record<string, string>;
  summary: string;
  /** May resolve with an exit code. Each subcommand imports its own code, so that --help starts quickly. */
  run(words: string[], flags: Flags): Promise<number> | Promise<void>;
}

/** A mistake in the command line. */
class Misuse extends Error {}

const LAN = 'Let phones on this network in, and print a QR code';

async function config(lan = false): Promise<Config> {
  return (await import('../host/config.ts')).loadConfig(lan ? { HOST: '0.0.0.0' } : {});
}

export const SUBCOMMANDS: Record<string, Subcommand> = {
  start: {
    flags: { lan: LAN },
    summary: 'Run the bot and the web table (the default)',
    run: async (_, { lan }) => (await import('./serve.ts')).serve(await config(lan)),
  },
  demo: {
    flags: { once: 'Print one turn and exit', lan: LAN },
    summary: 'Open a scripted game, on a throwaway database',
    run: async (_, { once, lan }) => (await import('./play/demo.ts')).demo(await config(lan), once),
  },
  play: {
    takes: ['<game.yaml>', '<photo>'],
    flags: {
      'side <name>': 'Let only this side play',
      json: 'Print the moves as JSON',
      'map <file>': 'Write the map to a .jpg, .png or .webp file',
    },
    summary: 'Play one turn of a game file in the terminal',
    run: async ([game = '', photo = ''], flags) =>
      (await import('./play/play.ts')).play(await config(), game, photo, flags),
  },
  draft: {
    takes: ['<file>...'],
    flags: {
      'setup <photo>': 'Count the pieces in this photo of the set-up',
      'all-pages': 'Have every page of a PDF read, in case a diagram goes unnoticed',
    },
    summary: 'Have a model read a rulebook, and print a game file',
    run: async (files, flags) => (await import('./play/draft.ts')).draft(await config(), files, flags),
  },
  mcp: {
    flags: { 'url <address>': "Use a running host's games instead" },
    summary: 'Serve an assistant over MCP, on a throwaway database',
    run: async (_, { url }) => (await import('./mcp.ts')).mcp(url),
  },
  setup: {
    summary: 'Ask for the token and the key, check them, and write .env',
    run: async () => (await import('./setup/setup.ts')).setup(),
  },
  doctor: {
    flags: { live: 'Also play a small, paid turn with each model' },
    summary: 'Check the setup, and name the fix for each problem',
    run: async (_, { live }) => (await import('./doctor/doctor.ts')).doctor(live),
  },
  games: {
    flags: {
      'renew <code>': 'Print a new manage link, and end the old one',
      'delete <code>': 'Delete a game for good',
      yes: 'Delete it without asking',
    },
    summary: 'List the games, even while they run',
    async run(_, flags) {
      if (flags.renew && flags.delete) throw new Misuse('Give either --renew or --delete.');
      return (await import('./data/games.ts')).games(await config(), flags);
    },
  },
  budget: {
    takes: ['[dollars]'],
    summary: "Show today's spending, or change today's budget, even while games run",
    run: async ([usd]) => (await import('./data/budget.ts')).budget(await config(), usd),
  },
  backup: {
    takes: ['<file>'],
    summary: 'Copy the database to a new file, even while games run',
    run: async ([file = '']) => (await import('./data/backup.ts')).backup(await config(), file),
  },
};

function help(): string {
  const line = (left: string, right: string): string => `  ${left.padEnd(28)}${right}`;
  const lines = Object.entries(SUBCOMMANDS).flatMap(([name, { takes = [], flags = {}, summary }]) => [
    line([name, ...takes].join(' '), summary),
    ...Object.entries(flags).map(([flag, meaning]) => line(`    --${flag}`, meaning)),
  ]);
  return [
    'Piecemind: physical board games whose pieces think for themselves.\n',
    'Usage: piecemind [command] [options]\n',
    ...lines,
    line('--help, --version', 'Print this page, or the version'),
    '\nSettings come from the environment, or from .env in this folder.',
  ].join('\n');
}

async function dispatch(args: string[]): Promise<Awaited<ReturnType<Subcommand['run']>>> {
  const { values, positionals } = parseArgs({
    args,
    strict: false,
    options: {
      help: { type: 'boolean', short: 'h' },
      version: { type: 'boolean', short: 'v' },
      ...Object.fromEntries(WITH_VALUE.map((flag) => [flag, { type: 'string' }])),
    },
  });
  const [name = 'start', ...words] = positionals;
  if (values.help || name === 'help') return say(help());
  if (values.version) return say(VERSION);
  const subcommand = Object.hasOwn(SUBCOMMANDS, name) ? SUBCOMMANDS[name] : undefined;
  if (!subcommand) throw new Misuse(`There is no command "${name}".`);
  const { takes = [], flags = {} } = subcommand;
  for (const [flag, value] of Object.entries(values)) {
    const known = Object.keys(flags).find((each) => each.split(' ')[0] === flag);
    if (!known) throw new Misuse(`"${name}" has no option --${flag}.`);
    if (known === flag && value !== true) throw new Misuse(`--${flag} takes no value.`);
    if (known !== flag && (typeof value !== 'string' || /^(--|$)/.test(value)))
      throw new Misuse(`Write it as --${known}.`);
  }
  const most = takes.at(-1)?.endsWith('...') ? Number.POSITIVE_INFINITY : takes.length;
  const least = takes.filter((word) => !word.startsWith('[')).length;
  if (words.length < least || words.length > most) throw new Misuse(`Usage: ${howToRun([name, ...takes].join(' '))}.`);
  return subcommand.run(words, values as Flags);
}

/** Resolves with the exit code: 0 for success, 1 for a failure, 2 for a mistake in the command line. */
export async function run(args: string[]): Promise<number> {
  try {
    return (await dispatch(args)) ?? 0;
  } catch (error) {
    if (error instanceof Misuse) console.error(`${error.message} See "${howToRun('--help')}".`);
    else if (error instanceof UserError) console.error(error.message);
    else console.error(`Piecemind failed unexpectedly: ${(error as Error).stack}`);
    return error instanceof Misuse ? 2 : 1;
  }
}
