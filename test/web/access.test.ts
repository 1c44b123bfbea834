import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../support/basics.ts';
import { emptyPlaytest, playtestWithGame } from '../support/playtest.ts';
import { Visitor, webGame } from '../support/web.ts';
import { webOnly } from '../support/web-tables.ts';

async function playedGame(env = {}) {
  const playtest = await emptyPlaytest({ DISCORD_TOKEN: '', ...env });
  const origin = playtest.app.localUrl;
  const table = await webGame(origin);
  const [kit, mo] = [await table.join('Kit'), await table.join('Mo')];
  await kit.visitor.post(`${kit.piece}/advise`, { instruction: 'Secret of Kit.' });
  await kit.visitor.sendPhoto(kit.seat);
  await until(async () => (await kit.visitor.get(kit.seat)).text.includes('All 2 pieces'));
  return { playtest, origin, ...table, kit, mo, stranger: new Visitor(origin) };
}

test("no page, event or log holds another's instruction, a seat's token or the manage link", async () => {
  const { playtest, manager, manage, game, code, kit, mo, stranger } = await playedGame();
  const streams = [
    await mo.visitor.listen(mo.seat),
    await stranger.listen(`${game}/board`),
    await manager.listen(manage),
  ];
  await kit.visitor.post(`${kit.piece}/advise`, { instruction: 'Secret of Kit, again.', marker: 'a red dot' });
  await kit.visitor.post(`${kit.piece}/rename`, { name: 'Renamed' });
  await kit.visitor.sendPhoto(kit.seat);
  await until(() => streams.every(({ text }) => text.includes('Renamed')));
  const pages = await Promise.all([
    ...['/', game, `${game}/board`, `${game}/clone`, `${game}/manage`, mo.seat].map((path) => stranger.get(path)),
    ...[mo.seat, `${mo.seat}/moves/1/prompt`].map((path) => mo.visitor.get(path)),
    ...[game, `${game}/board`, mo.seat].map((path) => manager.get(path)),
  ]);
  const { players, access } = playtest.app.services;
  const seatTokens = players.list(access.byCode(code)).map(({ seatToken }) => seatToken);
  const seen = [...pages.map(({ html }) => html), streams[0].text, streams[1].text, ...playtest.logged].join();
  for (const secret of ['Secret of Kit', manage.slice(-24), ...seatTokens]) expect(seen).not.toContain(secret);
  for (const secret of ['Secret of Kit', ...seatTokens])
    expect((await manager.get(manage)).html + streams[2].text).not.toContain(secret);
  expect((await kit.visitor.get(`${kit.seat}/moves/1/prompt`)).text).toContain('Secret of Kit.');
});

test("one player cannot change another's piece, nor reach into another game", async () => {
  const { origin, kit, mo, game, stranger } = await playedGame();
  const kits = kit.piece.replace(kit.seat, mo.seat);
  for (const action of ['advise', 'rename', 'bench', 'remove']) {
    expect((await mo.visitor.post(`${kits}/${action}`, { instruction: 'Mine.', name: 'Mine' })).status).toBe(403);
  }
  expect((await mo.visitor.post(`${mo.seat}/moves/1/rethink`, { reason: 'No.' })).status).toBe(403);
  expect((await stranger.post(`${game}/manage/${'a'.repeat(24)}/delete`)).status).toBe(403);
  const elsewhere = await webGame(origin);
  const { visitor, seat } = await elsewhere.join('Kit');
  expect((await visitor.get(`${elsewhere.game}/photos/1`)).status).toBe(404);
  for (const path of ['pieces/1/remove', 'moves/1/ruling', 'turns/1/undo', 'moves/x/ruling']) {
    expect([404, 409]).toContain((await visitor.post(`${seat}/${path}`, { kind: 'strike' })).status);
  }
});

test('closing the table shuts strangers out, streams included, and keeps those who joined', async () => {
  const { manager, manage, game, kit, stranger } = await playedGame();
  const paths = [game, kit.seat, `${game}/play/Nobody`, `${game}/board`, `${game}/photos/1`];
  expect((await stranger.get(kit.seat)).status).toBe(200);
  const watching = await stranger.listen(`${game}/board`);
  await manager.post(`${manage}/settings`, {});
  await until(() => watching.text.includes('event: refused'));
  const refusals = await Promise.all([
    ...paths.map((path) => stranger.get(path)),
    stranger.post(game, { name: 'Eve' }),
    stranger.sendPhoto(kit.seat),
  ]);
  expect(new Set(refusals.map(({ status, html }) => `${status} ${html}`)).size).toBe(1);
  expect(refusals[0]).toMatchObject({ status: 403, text: expect.not.stringMatching(/Kit|Coin Rush/) });
  expect((await stranger.get(`${kit.seat}/events`)).html).toMatch(/^event: refused\n[^\n]*\n\n$/);
  for (const path of [kit.seat, `${game}/board`, `${game}/photos/1`])
    expect((await kit.visitor.get(path)).status).toBe(200);

  const link =
    /\/game\/\w+\/play\/Kit\?seat=\w+/.exec((await manager.post(`${manage}/players/1/link`)).text)?.[0] ?? '';
  expect((await kit.visitor.get(kit.seat)).status).toBe(403);
  expect(await stranger.get(link)).toMatchObject({ status: 200, path: kit.seat });
});

test("a Discord player's seat always needs its private link", async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/game settings', { open_table: true });
  const visitor = new Visitor(playtest.app.localUrl);
  const { text, isPrivate } = await playtest.ben.run('/game link');
  const [link, seat] = /(\/game\/\w+\/play\/Ben)\?seat=\w+/.exec(text) ?? [''];
  expect([isPrivate, text.includes('/manage/')]).toEqual([true, false]);
  expect((await visitor.get(seat)).status).toBe(403);
  expect((await visitor.get(link)).text).toContain('tower');
  expect((await playtest.ana.run('/game link')).text).toContain(`/manage/${playtest.game.manageToken}`);
  expect((await playtest.cy.run('/game link')).text).toContain('not joined');
});

test('from another server, a closed table cannot be joined, and an open one is played on the web', async () => {
  const playtest = await playtestWithGame();
  const outsider = playtest.discord.person('Out', playtest.discord.addChannel('far'), {
    guildId: playtest.discord.newId(),
    managesServer: true,
  });
  expect((await outsider.run('/join', { code: playtest.game.code })).text).toContain('closed table');
  await playtest.ana.run('/game settings', { open_table: true });
  expect((await outsider.run('/join', { code: playtest.game.code })).text).toMatch(/play\/Out\?seat=/);
});

test('pages carry a strict policy, and posts from other sites are refused', async () => {
  const { origin, manager, manage } = await webOnly();
  for (const path of [manage, '/nowhere']) {
    const { headers } = await manager.get(path);
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/);
    expect([headers.get('referrer-policy'), headers.get('cache-control')]).toEqual(['strict-origin', 'no-store']);
  }
  for (const from of [
    { origin: 'http://elsewhere.test' },
    { origin: 'null' },
    { origin, 'sec-fetch-site': 'same-site' },
  ]) {
    expect((await manager.post(`${manage}/delete`, {}, from)).status).toBe(403);
  }
  expect((await manager.post(`${manage}/settings`, {}, { origin })).status).toBe(200);
});

test('a body past its limit is refused from its header, unread', async () => {
  const { origin, kit, manage } = await playedGame();
  for (const [path, limit] of [
    [`${kit.seat}/turns`, '50 MB'],
    [`${manage}/rules`, '20 MB'],
    [`${manage}/rulebook`, '50 MB'],
    [`${kit.piece}/advise`, 'more text'],
  ]) {
    const socket = connect(Number(new URL(origin).port), '127.0.0.1');
    let answer = '';
    socket.on('data', (chunk) => {
      answer += chunk;
    });
    socket.write(
      `POST ${path} HTTP/1.1\r\nHost: localhost\r\nAccept: application/json\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 900000000\r\n\r\n--b`,
    );
    await until(() => answer.includes(limit));
    expect(answer).toMatch(/^HTTP\/1.1 413/);
    socket.destroy();
  }
});

test('a room of 50 never meets the limits, and a guesser who does locks out nobody with a seat', async () => {
  const { origin, game, join } = await webOnly();
  const [kit, stranger] = [await join('Kit'), new Visitor(origin)];
  const statusOf = async (path: string, fields = {}) =>
    (await stranger.post(path, fields, { accept: 'application/json' })).status;
  // An attempt counts even if it makes no game.
  for (let index = 0; index < 198; index++) await statusOf('/game', { example: 'none' });
  expect(await statusOf('/game')).toBe(200);
  expect((await stranger.post('/game')).text).toContain('too many new games');
  // A wrong code counts when it comes in a pasted link, too.
  const codeOf = (index: number) => `A${String(1000 + index).replace(/\d/g, (digit) => 'BCDFGHJKMN'[digit])}`;
  const guess = (index: number) => statusOf('/join', { code: (index % 2 ? `${origin}/game/` : '') + codeOf(index) });
  for (let index = 0; index < 400; index++) expect(await guess(index)).toBe(404);
  expect(await guess(400)).toBe(429);
  expect([(await stranger.get(game)).status, (await kit.visitor.get(kit.seat)).status]).toEqual([429, 200]);
});

test('with a host password, making and cloning ask for it, and joining does not', async () => {
  const playtest = await emptyPlaytest({ DISCORD_TOKEN: '', PIECEMIND_HOST_PASSWORD: 'open sesame' });
  const { game, join } = await webGame(playtest.app.localUrl, { password: 'open sesame' });
  const { visitor, seat } = await join('Kit');
  expect(seat).toBe(`${game}/play/Kit`);
  for (const path of ['/game', '/demo', `${game}/clone`]) {
    expect(await visitor.post(path, { password: 'a near miss' })).toMatchObject({
      status: 403,
      html: expect.not.stringContaining('near miss'),
    });
  }
});

test('a reader that takes nothing holds nobody up, and nothing piles up for it', async () => {
  const { playtest, origin, manage, code } = await webOnly();
  const stuck = connect(Number(new URL(origin).port), '127.0.0.1').pause();
  onTestFinished(() => void stuck.destroy());
  stuck.write(`GET ${manage}/events HTTP/1.1\r\nHost: localhost\r\n\r\n`);
  let heard = '';
  await new Visitor(origin).listen(manage, (chunk) => {
    heard = heard.slice(-20) + chunk;
  });
  const { games, access } = playtest.app.services;
  const edits = 80;
  for (let index = 0; index < edits; index++) {
    const actor = access.webManager(access.byCode(code), manage.slice(-24));
    games.edit(actor, { rules: `${'"'.repeat(99_000)}version ${index}.` });
    await until(() => heard.includes(`version ${index}.`));
  }
  let late = '';
  stuck
    .on('data', (chunk) => {
      late += chunk;
    })
    .resume();
  await until(() => late.includes(`version ${edits - 1}.`));
  expect(late.match(/version \d+\./g)?.length).toBeLessThan(edits / 2);
});
