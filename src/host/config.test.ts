import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support/playtest.ts';
import { openStore } from '../db/store.ts';
import { gatherSettings, readConfig } from './config.ts';

test('with nothing set, the defaults hold', () => {
  expect(readConfig({ PIECEMIND_EFFORT: '' })).toMatchObject({
    discord: undefined,
    pool: { models: ['anthropic/claude-sonnet-5-5'], fallback: undefined, effort: 'medium', warmCache: true },
    dailyBudgetUsd: 20,
    photoEdge: 1568,
  });
});

test.each([
  ['PIECEMIND_MODELS', 'claude-sonnet-5-5', /provider\/model/],
  ['PIECEMIND_MODELS', 'acme/model', /one of anthropic/],
  ['PIECEMIND_DAILY_BUDGET_USD', 'lots', /US dollars/],
  ['DISCORD_GUILDS', 'my-server', /Copy Server ID/],
  ['DISCORD_TOKEN', 'two secret-words', /Reset Token/],
  ['ANTHROPIC_API_KEY', 'sk-secret…', /platform.claude.com/],
  ['ANTHROPIC_BASE_URL', 'localhost:9', /http or https/],
])('%s=%s gets one sentence, which does not repeat the value', (name, value, advice) => {
  const read = () => readConfig({ DISCORD_TOKEN: 'token', [name]: value });
  expect(read).toThrow(new RegExp(`^${name} is not valid[^\\n]*\\.$`));
  expect(read).toThrow(advice);
  expect(read).not.toThrow(/secret/);
});

test.each([
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['windows-1252', false],
])('.env in %s reads the same as a clean one', (encoding, addBOM) => {
  const file = join(scratch(), '.env');
  const text =
    'discord_token = abc\r\n\r\n  \r\n# café\r\nstray words\r\nexport PIECEMIND_DATA_DIR="données #1"\r\nPORT=1 # why\r\nHOST=a';
  writeFileSync(file, iconv.encode(text, encoding, { addBOM }));
  expect(gatherSettings(file, { HOST: 'b', PORT: '' }).env).toEqual({
    DISCORD_TOKEN: 'abc',
    PIECEMIND_DATA_DIR: 'données #1',
    PORT: '1',
    HOST: 'b',
  });
});

function settingsOf(text: string, shell = {}) {
  const file = join(scratch(), '.env');
  writeFileSync(file, text);
  const { env, origins, notes } = gatherSettings(file, shell);
  return { config: () => readConfig(env, origins), notes: notes.map((note) => note.replace(file, '')) };
}

test('a # with no space before it is a comment only where the value cannot hold one', () => {
  const { config, notes } = settingsOf(
    'PORT=81#mine\nPIECEMIND_MODELS=anthropic/a#mine\nANTHROPIC_BASE_URL=http://a.test#mine\nANTHROPIC_API_KEY=a#b\nPIECEMIND_DAILY_BUDGET_USD=$2',
  );
  expect(config()).toMatchObject({
    web: { port: 81 },
    pool: { models: ['anthropic/a'] },
    providers: { anthropic: { url: 'http://a.test', key: 'a#b' } },
    dailyBudgetUsd: 2,
  });
  expect(notes).toEqual([expect.stringMatching(/line 4 .*put a space before it/)]);
});

test('the quotes that Docker passes on are taken off', () => {
  const shell = { PORT: '"81" # mine', PIECEMIND_HOST_PASSWORD: "'a #b'", ANTHROPIC_API_KEY: '"k"', HOST: '""' };
  expect(settingsOf('', shell).config()).toMatchObject({
    web: { port: 81, password: 'a #b', host: '127.0.0.1' },
    providers: { anthropic: { key: 'k' } },
  });
});

test('a wrong value is traced to its line, or to the shell', () => {
  expect(settingsOf('\nPORT=x').config).toThrow('set PORT on line 2 of .env');
  const { config, notes } = settingsOf('PORT=1', { PORT: 'x' });
  expect(config).toThrow("the shell's value wins");
  expect(notes).toEqual([expect.stringMatching(/line 1 is not used: the shell sets PORT/)]);
});

test('the data folder is read as a shell would, unless games are kept under that very name', () => {
  const folderOf = (typed: string) => readConfig({ PIECEMIND_DATA_DIR: typed, HOME: '/home/kit' }).dataDir;
  for (const home of ['~', '$HOME', `\${HOME}`, '%HOME%'])
    expect(folderOf(`${home}/my\\ games`)).toBe('/home/kit/my games');
  expect(() => folderOf('$NOWHERE/games')).toThrow('PIECEMIND_DATA_DIR is not valid');
  const literal = join(scratch(), '$HOME');
  openStore(literal).close();
  expect(folderOf(literal)).toBe(literal);
});

test(".env knows an agent's variables, and a named agent is on offer", () => {
  const file = join(scratch(), '.env');
  writeFileSync(file, 'PIECEMIND_AGENTS=Red-Knight = https://a.test/k\nPIECEMIND_AGENT_RED_KNIGHT_TOKEN=Bearer abc\n');
  const { env, notes } = gatherSettings(file, {});
  const { pool, providers } = readConfig(env);
  expect(notes).toEqual([]);
  expect(pool.models.slice(1)).toEqual(['a2a/red-knight']);
  expect(providers['a2a/red-knight']).toMatchObject({ url: 'https://a.test/k', key: 'abc' });
});

test.each(['https://a.test', 'k=', 'k=ftp://a.test', 'k=https://u:p@a.test', 'a-b=http://a.test,a_b=http://b.test'])(
  'the list of agents %s is refused',
  (list) => expect(() => readConfig({ PIECEMIND_AGENTS: list })).toThrow('PIECEMIND_AGENTS is not valid'),
);

test.each(['PIECEMIND_MODELS', 'PIECEMIND_FALLBACK_MODEL'])('an agent in %s needs an address', (name) =>
  expect(() => readConfig({ [name]: 'a2a/rook' })).toThrow('a2a/rook has no address'),
);
