// Keeps the reference pages true to the code.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SUBCOMMANDS } from '../src/cli/run.ts';
import { COMMANDS } from '../src/commands/all.ts';
import { readGameFile } from '../src/documents/game-file/game-file.ts';
import { VERSION } from '../src/documents/version.ts';
import { LIMITS, megabytes } from '../src/game/limits.ts';
import { DEFAULT_SETTINGS, SWITCHES } from '../src/game/settings.ts';
import { formatNumber } from '../src/game/text.ts';
import { VARIABLES } from '../src/host/config.ts';
import { PROVIDERS, type ProviderRow } from '../src/models/catalogue.ts';
import { emptyPlaytest } from './support/playtest.ts';
import { webGame } from './support/web.ts';

const ROOT = new URL('..', import.meta.url);
const read = (page: string) => readFileSync(new URL(page, ROOT), 'utf8');

/** The cells of the table under a heading, without their backticks. */
function rows(page: string, heading: string) {
  const section = read(`docs/${page}`).split(`## ${heading}\n`)[1].split('\n## ')[0];
  const lines = section.split('\n').filter((line) => line.startsWith('| '));
  return lines.slice(1).map((line) => line.replaceAll('`', '').slice(2, -2).split(' | '));
}

test('every Discord command is listed, with its options', () => {
  const usage = (path: string, { options = {} }: any) =>
    [path, ...Object.keys(options).map((name) => (options[name].required ? name : `[${name}]`))].join(' ');
  const real = Object.entries(COMMANDS).flatMap(([name, command]) =>
    'subcommands' in command
      ? Object.entries(command.subcommands).map(([subname, action]) => usage(`/${name} ${subname}`, action))
      : 'runOn' in command
        ? `**${name}**`
        : usage(`/${name}`, command),
  );
  expect(rows('commands.md', 'In Discord').map(([first]) => first)).toEqual(real);
});

test('every terminal command is listed, with its options', () => {
  const real = Object.entries(SUBCOMMANDS).map(([name, { takes = [], flags = {} }]) =>
    ['piecemind', name, ...takes, ...Object.keys(flags).map((flag) => `[--${flag}]`)].join(' '),
  );
  expect(rows('commands.md', 'In the terminal').map(([first]) => first)).toEqual(real);
});

test('every listed web address answers', async () => {
  const { app } = await emptyPlaytest({ DISCORD_TOKEN: '' });
  const { manager, manage, code, join } = await webGame(app.localUrl);
  const kit = await join('Kit');
  await kit.visitor.sendPhoto(kit.seat);
  for (const [pattern] of rows('commands.md', 'On the web')) {
    const path = pattern
      .replace(':gameid', code)
      .replace(':id', '1')
      .replace(':username', 'Kit')
      .replace(':mgmtid', manage.slice(-24));
    expect([pattern, (await manager.get(path)).status]).toEqual([pattern, 200]);
  }
});

test('every variable is listed, with its default', () => {
  const shown = (value: unknown) => (value === true ? 'on' : String(value ?? '') || 'none');
  const real = Object.entries(VARIABLES).map(([name, schema]) => [name, shown(schema.parse(undefined))]);
  expect(rows('settings.md', "The host's settings").map((row) => row.slice(0, 2))).toEqual(real);
});

test('every provider and game setting is listed as it is', () => {
  expect(rows('settings.md', 'Providers')).toEqual(
    Object.entries<ProviderRow>(PROVIDERS).map(([name, row]) => [
      name,
      row.prefix,
      row.keyFrom ? 'needed' : 'optional',
      row.url,
      `${row.concurrency}`,
      `× ${row.timeoutFactor}`,
    ]),
  );
  expect(
    rows('settings.md', "A game's settings").map(([name, standard]) => [
      name,
      /(\w+)( for Discord)?$/.exec(standard)?.[1],
    ]),
  ).toEqual([...SWITCHES.map(({ key, option }) => [option, DEFAULT_SETTINGS[key] ? 'on' : 'off']), ['model', 'first']]);
});

test('the limits are as listed', () => {
  const {
    pieces,
    pieceTypes,
    players,
    rules,
    description,
    note,
    marker,
    name,
    playerName,
    photoBytes,
    photoPixels,
    documentBytes,
  } = LIMITS;
  expect(
    rows('settings.md', 'Limits')
      .slice(0, -1)
      .map(([, limit]) => limit.replace(/; a Discord.*/, '')),
  ).toEqual([
    `${pieces} pieces, ${pieceTypes} piece types, ${players} players`,
    ...[rules, description, note, marker].map((most) => `${formatNumber(most)} characters`),
    `${name} characters; a player's, ${playerName}`,
    `${megabytes(photoBytes)}, ${photoPixels / 1e6} megapixels`,
    megabytes(documentBytes),
  ]);
});

test('the game file in the docs opens', () => {
  const yaml = /```yaml\n(.*?)```/s.exec(read('docs/game-files.md'))?.[1] ?? '';
  expect(readGameFile(Buffer.from(yaml)).blueprint.pieces).toHaveLength(1);
});

test("the install command names this release's file", () => {
  expect(read('docs/hosting.md').match(/piecemind-\S+\.tgz/g)).toEqual([`piecemind-${VERSION}.tgz`]);
});

test('every link and source path in the docs leads somewhere', () => {
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    ...readdirSync(new URL('docs', ROOT)).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
  ];
  const anchorsOf = (url: URL) =>
    [...readFileSync(url, 'utf8').matchAll(/^#+ (.*)/gm)].map(
      ([, title]) =>
        `#${title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-')}`,
    );
  const broken = pages.flatMap((page) => {
    const links = [...read(page).matchAll(/\]\((?!http)([^)]+)\)|src="([^"]+)"/g)].map(
      ([, link, image]) => new URL(link ?? image, new URL(page, ROOT)),
    );
    const paths = [...read(page).matchAll(/`((?:src|test|scripts|deploy|\.ci|\.github)\/[^` ]*)[^`]*`/g)].map(
      ([, path]) => new URL(path, ROOT),
    );
    return [...links, ...paths]
      .filter((url) => !existsSync(url) || (url.hash && !anchorsOf(url).includes(url.hash)))
      .map(String);
  });
  expect(broken).toEqual([]);
});
