import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/game/limits.ts';
import {
  connect,
  GAME_FILE,
  LEGACY,
  MODERN,
  openHost,
  overBridge,
  overHttp,
  overStdio,
  PHOTO_BASE64,
  TOKEN,
} from '../support/assistant.ts';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { runProgram, scratch } from '../support/playtest.ts';

function onDisk(bytes: Buffer) {
  const path = join(scratch(), 'board.jpg');
  writeFileSync(path, bytes);
  return path;
}

/** The tests below, and settings.test.ts, use stdio and the bridge with the other version. */
const WAYS = [
  ['stdio', LEGACY],
  ['http', MODERN],
  ['http', LEGACY],
  ['bridge', MODERN],
];

test.each(WAYS)('an assistant makes, plays and mends a game over %s, on %s', async (way, version) => {
  const { app, env, model } = await openHost();
  // Over stdio it is given the running host's own folder, which it must leave alone.
  const transport = {
    stdio: () => overStdio(env),
    http: () => overHttp(app.localUrl),
    bridge: () => overBridge(app.localUrl),
  }[way]();
  const { client, tools, raw, call, refusal } = await connect(transport, version);
  expect(client.getNegotiatedProtocolVersion()).toBe(version);
  const documented = [...readFileSync('docs/mcp.md', 'utf8').matchAll(/^\| `(\w+)`/gm)].map(([, name]) => name);
  expect(tools.map(({ name }) => name)).toEqual(documented);

  expect(await refusal('create_game', { game_file: GAME_FILE.replace('description', 'descripton') })).toMatch(
    /^Line 7 .*no such field/,
  );
  const { code, links } = await call('create_game', { game_file: GAME_FILE });
  expect(app.services.games.list()).toHaveLength(way === 'stdio' ? 0 : 1);
  expect(links?.join).toBe(way === 'stdio' ? undefined : `${app.localUrl}/game/${code}`);

  const photo_path = onDisk(PHOTO.bytes);
  if (way === 'http') expect(await refusal('play_turn', { code, photo_path })).toContain('A host never opens a path');
  else expect(await refusal('play_turn', { code, photo_path: scratch() })).toContain('cannot be read');
  expect(await refusal('play_turn', { code, notes: 'Rain' })).toContain('There is no argument notes');
  expect(await refusal('wait_for_turn', { turn: 0, page: 'two', wait_seconds: 99 })).toMatch(
    /code: This is missing.*turn: Give a whole number.*page: Give a whole number.*wait_seconds: .* from 0 to 45/,
  );
  expect(await refusal('edit_game', { code, game_file: { name: 'Crossing' } })).toContain(
    'rules: This field is missing',
  );
  const photo = way === 'http' ? { photo_base64: PHOTO_BASE64 } : { photo_path };
  const told = gate();
  model.script = () => ({ before: told.opened });
  const turn = await call('play_turn', { code, note: 'It rains.', ...photo }, { onprogress: told.open });
  expect(turn).toMatchObject({ turn: 1, status: 'done', moves: [{ text: 'Pip steps forward' }, { piece: 'Dot' }] });
  expect(model.lastPrompt('Pip')).toMatch(/(?=.*It rains)(?=.*Hug the hedge)/s);
  const [, picture] = (await raw('get_map', { code })).content;
  expect(await sharp(Buffer.from(picture.data, 'base64')).metadata()).toMatchObject({ format: 'jpeg', width: 1080 });

  model.script = () => ({ text: 'MOVE: stays put' });
  expect((await call('rethink_move', { code, piece: 'pip', reason: 'A wall' })).move.text).toBe('stays put');
  const ruled = await call('rule_on_move', { code, piece: 2, ruling: 'It slips' });
  expect(ruled.move).toMatchObject({ piece: 'Dot', ruling: { by: 'the assistant', text: 'It slips' } });
  const { game_file } = await call('get_game', { code });
  await call('edit_game', { code, game_file: game_file.replace('one square', 'two squares') });
  // This is larger than a message over stdio may be by default.
  const large = { photo_base64: Buffer.concat([PHOTO.bytes], 9_000_000).toString('base64') };
  await call('play_turn', { code, ...(way === 'stdio' ? large : photo) });
  expect((await call('wait_for_turn', { code, turn: 1 })).moves[1].ruling.text).toBe('It slips');
  expect(await call('get_report', { code })).toMatchObject({
    types: [{ name: 'scout', answers: 5, rethought: 1, overruled: 1 }],
    changes: [{ before_turn: 2, added: 'Each piece may step two squares.' }],
  });
  expect((await call('list_games')).games).toMatchObject([{ code, turns: 2 }]);
});

test('stdio prints nothing but protocol, and ends with its input even while pieces think', async () => {
  const { env, model } = await openHost();
  model.script = () => ({ before: gate().opened });
  const program = runProgram(['mcp'], { ...env, ANTHROPIC_LOG: 'debug' });
  const send = (id: number, method: string, params: object) =>
    program.child.stdin?.write(`${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`);
  send(1, 'initialize', {
    protocolVersion: '2025-06-18',
    capabilities: {},
    clientInfo: { name: 'test', version: '1' },
  });
  send(2, 'tools/call', { name: 'create_game', arguments: { game_file: GAME_FILE } });
  const [, code] = await program.says(/"code":"(\w+)"/);
  send(3, 'tools/call', { name: 'play_turn', arguments: { code, photo_base64: PHOTO_BASE64 } });
  await until(() => model.calls.length > 0);
  program.child.stdin?.end();
  expect(await program.exited).toBe(0);
  for (const line of program.stdout.trim().split('\n')) expect(JSON.parse(line).jsonrpc).toBe('2.0');
});

test('the bridge carries the largest photo, outlives its host, and says what is wrong', async () => {
  const host = await openHost();
  const url = `${host.app.localUrl}/mcp`;
  const { call, refusal } = await connect(overBridge(url), LEGACY);
  const { code } = await call('create_game', { game_file: GAME_FILE });
  await host.whileOff(async () => expect(await refusal('list_games')).toContain('does not answer at'));
  const largest = Buffer.concat([PHOTO.bytes], LIMITS.photoBytes);
  expect((await call('play_turn', { code, photo_path: onDisk(largest) })).status).toBe('done');
  const photo_path = onDisk(Buffer.concat([largest, Buffer.alloc(1)]));
  expect(await refusal('play_turn', { code, photo_path })).toContain('over the limit of 50 MB');

  const stranger = await connect(overBridge(url, `${TOKEN}-not`), LEGACY);
  expect(await stranger.refusal('list_games')).toContain('The token is wrong');
  await host.whileOff(() => Object.assign(host.env, { PIECEMIND_MCP_TOKEN: '' }));
  expect(await refusal('list_games')).toContain('serves no MCP');
});
