// Who gets through a host's /mcp, and what they reach.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/db/driver.ts';
import { DATABASE_FILE } from '../../src/db/folder/folder.ts';
import { readConfig } from '../../src/host/config.ts';
import {
  assistantWithGame,
  connect,
  GAME_FILE,
  LEGACY,
  MODERN,
  openHost,
  overHttp,
  PHOTO_BASE64,
  TOKEN,
} from '../support/assistant.ts';
import { gate, until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { rawRequest, Visitor } from '../support/web.ts';

/** A GET that passes the guards is refused by the protocol itself. */
const LET_IN = 405;

async function knock({ app }, headers = {}) {
  const sent = { authorization: `Bearer ${TOKEN}`, accept: 'application/json, text/event-stream', ...headers };
  return (await rawRequest(`${app.localUrl}/mcp`, sent)).status;
}

test('there is no /mcp without a token, and a short token is refused', async () => {
  expect(await knock(await openHost({ PIECEMIND_MCP_TOKEN: '' }))).toBe(404);
  expect(() => readConfig({ PIECEMIND_MCP_TOKEN: 'short' })).toThrow(/PIECEMIND_MCP_TOKEN is not valid.*16/);
});

test('the token, the name and the origin are all checked, even with a host password', async () => {
  const host = await openHost({ PIECEMIND_HOST_PASSWORD: 'sesame', PIECEMIND_PUBLIC_URL: 'https://games.example' });
  for (const [headers, status] of [
    [{}, LET_IN],
    [{ origin: host.app.localUrl }, LET_IN],
    [{ host: 'games.example', origin: 'https://games.example' }, LET_IN],
    [{ authorization: '' }, 401],
    [{ authorization: 'Bearer sesame' }, 401],
    [{ authorization: `Bearer ${TOKEN}x` }, 401],
    [{ host: 'other.example' }, 403],
    [{ origin: 'https://other.example' }, 403],
    [{ origin: 'http://127.0.0.1:1' }, 403],
    [{ origin: 'null' }, 403],
  ] as const) {
    expect([headers, await knock(host, headers)]).toEqual([headers, status]);
  }
});

test('each wrong token is one guess, and the token stays out of the log', async () => {
  const host = await openHost();
  for (let guess = 0; guess < 410; guess++) await knock(host, { authorization: `Bearer wrong-${guess % 399}` });
  expect(await knock(host)).toBe(LET_IN);
  await knock(host, { authorization: 'Bearer one-more' });
  expect(await knock(host)).toBe(429);
  host.app.log.warn({ err: new Error(`Bearer ${TOKEN}`) }, 'A request failed');
  expect(host.logged.join()).toContain('Bearer [secret]');
  expect(host.logged.join()).not.toContain(TOKEN);
});

test("an assistant's game shows on the web table, and spends the host's budget", async () => {
  const { host, made, code, play, refusal } = await assistantWithGame(GAME_FILE, {
    PIECEMIND_DAILY_BUDGET_USD: '0.000001',
  });
  await play();
  const visit = (link: string) => new Visitor(host.app.localUrl).get(new URL(link).pathname);
  expect((await visit(made.links.board)).text).toContain('Pip steps forward');
  expect((await visit(made.links.manage)).status).toBe(200);
  expect(await refusal('play_turn', { code, photo_base64: PHOTO_BASE64 })).toMatch(/budget.*used up/);
  expect(await refusal('rethink_move', { code, piece: 1, reason: 'No' })).toMatch(/budget.*used up/);
});

test("in other people's games, only the report holds instructions, and only those that were played", async () => {
  const host = await playtestWithGame({ PIECEMIND_MCP_TOKEN: TOKEN });
  const { call, raw } = await connect(overHttp(host.app.localUrl));
  const { code, manageToken } = host.game;
  await host.ana.run('/instruct', { text: 'Secret plan one' });
  const results = [await call('play_turn', { code, photo_base64: PHOTO_BASE64 })];
  expect(await host.turnOver(1)).toHaveLength(2);
  results.push(await call('rethink_move', { code, piece: 'scout', reason: 'A wall' }));
  await host.ana.run('/instruct', { text: 'Secret plan two' });
  const game = await call('get_game', { code });
  results.push(
    game,
    await call('list_games'),
    await call('edit_game', { code, game_file: game.game_file }),
    await call('wait_for_turn', { code }),
    await call('rule_on_move', { code, piece: 'scout', kind: 'strike' }),
    await raw('get_map', { code }),
  );
  expect(JSON.stringify(results)).not.toContain('Secret plan');
  const report = await call('get_report', { code });
  expect(report.moves[0].instruction).toBe('Secret plan one');
  const seats = host.app.services.players.list(host.game).map(({ seatToken }) => seatToken);
  for (const secret of ['Secret plan two', manageToken, ...seats])
    expect(JSON.stringify([results, report])).not.toContain(secret);
});

test.each([MODERN, LEGACY])('a host that stops while an assistant waits logs no fault, on %s', async (version) => {
  const { host, model, code, play } = await assistantWithGame();
  model.script = () => ({ before: gate().opened });
  await play({ wait_seconds: 0 });
  const { raw } = await connect(overHttp(host.app.localUrl), version);
  const { events } = host.app.services;
  const idle = events.listenerCount('changed');
  raw('wait_for_turn', { code }).catch(() => {});
  await until(() => events.listenerCount('changed') > idle);
  await host.stop();
  await until(() => events.listenerCount('changed') <= idle);
  expect(host.logged).toEqual([]);
});

test('a fault of ours is logged, and the assistant gets only an apology', async () => {
  const { host, refusal } = await assistantWithGame();
  host.expectsErrors = true;
  const database = openDatabase(join(host.env.PIECEMIND_DATA_DIR, DATABASE_FILE));
  database.exec('ALTER TABLE channels RENAME TO gone').close();
  expect(await refusal('list_games')).toMatch(/^Sorry/);
  expect(host.logged.join()).toContain('list_games');
});
