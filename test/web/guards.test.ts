import { cpSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { emptyPlaytest, scratch } from '../support/playtest.ts';
import { rawRequest, unescaped, Visitor, webGame } from '../support/web.ts';

const PASSWORD = { PIECEMIND_HOST_PASSWORD: 'open sesame' };
const PROXY = { PIECEMIND_PUBLIC_URL: 'https://games.test' };

async function table(env = {}) {
  const playtest = await emptyPlaytest({ DISCORD_TOKEN: '', ...env });
  const origin = playtest.app.localUrl;
  return { playtest, origin, stranger: new Visitor(origin), ...(await webGame(origin, { password: 'open sesame' })) };
}

test("with no password, another site's name reaches nothing, and the refusal names the setting", async () => {
  const { playtest, origin, game, manage } = await table(PROXY);
  const from = (host: string) => ({ host, origin: `http://${host}` });
  const refusals = [
    ...['/game', '/demo', game].map((path) => rawRequest(origin + path, from('other.test'), { name: 'Eve' })),
    ...['/', manage, `${game}/board/events`].map((path) => rawRequest(origin + path, from('other.test'))),
  ];
  for (const refusal of await Promise.all(refusals))
    expect(refusal).toMatchObject({ status: 403, text: expect.stringMatching(/"other.test".*PIECEMIND_PUBLIC_URL/) });
  expect(playtest.app.store.games.get(2)).toBeUndefined();
  for (const host of ['games.test', 'localhost:3000', hostname(), '192.168.1.5:3000'])
    expect((await rawRequest(`${origin}/game`, from(host), {})).status).toBe(303);
  expect((await rawRequest(`${origin}/healthz`, { host: 'piecemind:3000' })).status).toBe(200);
});

test('with a password, any name is answered', async () => {
  const { origin, game } = await table(PASSWORD);
  expect((await rawRequest(origin + game, { host: 'other.test' })).status).toBe(200);
});

test('behind a proxy, wrong passwords are counted by the hop that it added', async () => {
  const { origin } = await table({ ...PASSWORD, ...PROXY });
  const claim = (index: number) => `203.0.${index >> 8}.${index & 255}, 198.51.100.1`;
  const attempt = async (password: string, from: string) =>
    (await rawRequest(`${origin}/game`, { 'x-forwarded-for': from, accept: 'application/json' }, { password })).status;
  for (let index = 0; index < 400; index++) expect(await attempt('a guess', claim(index))).toBe(403);
  expect(await attempt('open sesame', claim(400))).toBe(429);
  expect(await attempt('open sesame', '198.51.100.2')).toBe(200);
});

test("a made-up token is not exchanged for the seat's own", async () => {
  const { playtest, join, stranger } = await table();
  const { seat } = await join('Kit');
  const [{ seatToken }] = playtest.app.store.players.list(1);
  for (const path of [`${seat}?seat=anything`, `${seat}?seat=`, `${seat}~anything`, `${seat}~anything?seat=anything`]) {
    const page = await stranger.get(path);
    expect(page.status).toBe(200);
    expect([page.path, page.html, ...stranger.cookies.values()].join()).not.toContain(seatToken);
  }
});

test("a player's stream ends when the table closes on it, and when its seat gets a new link", async () => {
  const { join, manager, manage, stranger } = await table();
  const kit = await join('Kit');
  const [borrowed, own] = [await stranger.listen(kit.seat), await kit.visitor.listen(kit.seat)];
  const advise = (instruction: string) => kit.visitor.post(`${kit.piece}/advise`, { instruction });
  await manager.post(`${manage}/settings`, {});
  await advise('After closing.');
  await until(() => /After closing|event: refused/.test(borrowed.text) && own.text.includes('After closing.'));
  expect(borrowed.text).not.toContain('After closing.');
  await manager.post(`${manage}/players/1/link`);
  await until(() => own.text.includes('event: refused'));
});

test('after a backup is restored, a new photo and its map have new addresses, and the old ones still answer', async () => {
  const { playtest, join, game } = await table();
  const { visitor, seat } = await join('Kit');
  const [data, backup] = [playtest.env.PIECEMIND_DATA_DIR, scratch()];
  const play = async () => {
    // A connection kept from before the restart fails once.
    await until(() => visitor.get('/healthz').catch(() => false));
    await visitor.sendPhoto(seat);
    const { html } = await until(() => visitor.get(seat).then((page) => page.text.includes('steps forward') && page));
    const found = [/"([^"]+\/photos\/[^"]+)"/, /"([^"]+\/maps\/[^"]+)"/, /id="move-1-0" data-key="([^"]+)"/];
    return found.map((pattern) => unescaped(pattern.exec(html)?.[1] ?? ''));
  };
  await playtest.whileOff(() => cpSync(data, backup, { recursive: true }));
  const before = await play();
  await playtest.whileOff(() => {
    rmSync(data, { recursive: true });
    cpSync(backup, data, { recursive: true });
  });
  const after = await play();
  expect(after.filter((each) => before.includes(each))).toEqual([]);
  const caching = async (path: string) => {
    const { status, headers } = await visitor.get(path);
    return `${status} ${headers.get('cache-control')}`;
  };
  expect(await caching(after[0])).toBe('200 private, max-age=31536000, immutable');
  for (const path of [before[0], before[1], after[1], `${game}/photos/1`, `${game}/maps/1`])
    expect(await caching(path)).toBe('200 no-store');
});

test('a poll brings only what the page lacks', async () => {
  const { join } = await table();
  const { visitor, seat, piece } = await join('Kit');
  const poll = async (has = '') => JSON.parse((await visitor.get(`${seat}/events?poll=${has}`)).html);
  const first = await poll();
  expect(first.patch.parts['about-rules']).toContain('COIN RUSH');
  expect((await poll(first.has)).patch).toBeUndefined();
  await visitor.post(`${piece}/advise`, { instruction: 'Go left.' });
  expect(Object.keys((await poll(first.has)).patch.order)).toEqual(['piece-list']);
});

test('a name with a space or a sign is answered with the nearest free one, a tap away', async () => {
  const { origin, game } = await table();
  for (const [name, instead] of [
    ['Mary Jane', 'MaryJane'],
    ['Mary-Jane', 'MaryJane2'],
    ["Zoë O'Neil", 'ZoëONeil'],
  ]) {
    const visitor = new Visitor(origin);
    const { status, text, html } = await visitor.post(game, { name });
    expect([status, text]).toEqual([400, expect.stringContaining(`Try "${instead}". Join as ${instead}`)]);
    const joined = await visitor.post(/formaction="([^"]+)"/.exec(html)?.[1] ?? '', { name });
    expect(joined.path).toBe(`${game}/play/${encodeURIComponent(instead)}`);
  }
  expect((await new Visitor(origin).post(game, { name: '?!' })).text).toMatch(/Try another\.(?! Join as)/);
});
