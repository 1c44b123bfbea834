// Who may do what on the web. Every route that the app has must have a row here.
import { expect, test } from 'vitest';
import { createRoutes } from '../../src/web/routes/all.ts';
import { until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { Visitor, webGame } from '../support/web.ts';

const PEOPLE = ['stranger', 'other', 'owner', 'manager'] as const;
const SEATED = ['other', 'owner', 'manager'];

/**
 * Each acts from their own seat, on the owner's piece and move. The stranger has none and uses the owner's address,
 * which at an open table is all that it takes.
 */
const ANYONE = { open: PEOPLE, closed: PEOPLE };
const TABLE = { open: PEOPLE, closed: SEATED };
const NEWCOMERS = { open: PEOPLE, closed: ['manager'] };
const HANDLERS = { open: ['stranger', 'owner', 'manager'], closed: ['owner', 'manager'] };
const OWNER = { open: ['stranger', 'owner'], closed: ['owner'] };
const MANAGER = { open: ['manager'], closed: ['manager'] };

const GAME = '/game/:gameid';
const PLAY = `${GAME}/play/:username`;
const MANAGE = `${GAME}/manage/:mgmtid`;

/** With a status, the route lets them in and then finds nothing to do in this game. */
const ROUTES: Record<string, [who: Record<'open' | 'closed', readonly string[]>, status?: number]> = {
  'GET /': [ANYONE],
  'GET /healthz': [ANYONE],
  'GET /static/:version/:name{.+}': [ANYONE],
  'POST /game': [ANYONE],
  'POST /demo': [ANYONE],
  'POST /join': [ANYONE],
  [`GET ${GAME}/*`]: [ANYONE],
  [`GET ${GAME}/clone`]: [ANYONE],
  [`POST ${GAME}/clone`]: [ANYONE],
  [`GET ${GAME}`]: [TABLE],
  [`POST ${GAME}`]: [NEWCOMERS],
  [`GET ${GAME}/next/:page`]: [TABLE],
  [`GET ${GAME}/board`]: [TABLE],
  [`GET ${GAME}/board/events`]: [TABLE],
  [`GET ${GAME}/board/turns/:number`]: [TABLE],
  [`GET ${GAME}/moves/:id/close-up`]: [TABLE],
  [`GET ${GAME}/photos/:id`]: [TABLE],
  [`GET ${GAME}/maps/:id`]: [TABLE],

  [`GET ${PLAY}`]: [TABLE],
  [`GET ${PLAY}/events`]: [TABLE],
  [`POST ${PLAY}/advise-all`]: [TABLE],
  [`POST ${PLAY}/sides/:id/take`]: [TABLE],
  [`POST ${PLAY}/side/:id/take`]: [TABLE],
  [`POST ${PLAY}/put-back`]: [TABLE, 409],
  [`POST ${PLAY}/deal`]: [MANAGER],
  [`POST ${PLAY}/again`]: [MANAGER],
  [`POST ${PLAY}/pieces`]: [TABLE],
  [`GET ${PLAY}/pieces/:id/history`]: [TABLE],
  [`POST ${PLAY}/pieces/:id/take`]: [TABLE],
  [`POST ${PLAY}/pieces/:id/advise`]: [OWNER],
  [`POST ${PLAY}/pieces/:id/rename`]: [HANDLERS],
  [`POST ${PLAY}/pieces/:id/bench`]: [HANDLERS],
  [`POST ${PLAY}/pieces/:id/unbench`]: [HANDLERS],
  [`POST ${PLAY}/pieces/:id/give`]: [HANDLERS],
  [`POST ${PLAY}/pieces/:id/remove`]: [HANDLERS],
  [`POST ${PLAY}/turns`]: [TABLE],
  [`POST ${PLAY}/held/:id`]: [TABLE, 409],
  [`POST ${PLAY}/turns/:id/cancel`]: [TABLE, 409],
  [`POST ${PLAY}/turns/:id/retry`]: [TABLE, 409],
  [`POST ${PLAY}/turns/:id/undo`]: [TABLE],
  [`POST ${PLAY}/turns/:id/restore`]: [TABLE, 409],
  [`POST ${PLAY}/turns/:id/bench`]: [TABLE, 409],
  [`GET ${PLAY}/turns/:id/point`]: [TABLE],
  [`POST ${PLAY}/turns/:id/pins`]: [HANDLERS],
  [`POST ${PLAY}/moves/:id/capture`]: [TABLE],
  [`POST ${PLAY}/moves/:id/bring-back`]: [TABLE, 409],
  [`POST ${PLAY}/moves/:id/swap`]: [TABLE, 409],
  [`POST ${PLAY}/moves/:id/stacked`]: [TABLE, 409],
  [`POST ${PLAY}/moves/:id/still-there`]: [TABLE, 409],
  [`GET ${PLAY}/moves/:id/prompt`]: [HANDLERS],
  [`GET ${PLAY}/moves/:id/point`]: [HANDLERS],
  [`POST ${PLAY}/moves/:id/pin`]: [HANDLERS],
  [`POST ${PLAY}/moves/:id/words`]: [HANDLERS],
  [`POST ${PLAY}/moves/:id/rethink`]: [HANDLERS],
  [`POST ${PLAY}/moves/:id/bench`]: [HANDLERS],
  [`POST ${PLAY}/moves/:id/unbench`]: [HANDLERS],
  [`POST ${PLAY}/moves/:id/ruling`]: [TABLE],
  [`POST ${PLAY}/moves/:id/tick`]: [TABLE],
  [`POST ${PLAY}/moves/:id/untick`]: [TABLE],

  [`GET ${GAME}/manage`]: [MANAGER],
  [`GET ${MANAGE}`]: [MANAGER],
  [`GET ${MANAGE}/events`]: [MANAGER],
  [`GET ${MANAGE}/game.yaml`]: [MANAGER],
  [`GET ${MANAGE}/report.html`]: [MANAGER],
  [`GET ${MANAGE}/report.json`]: [MANAGER],
  [`POST ${MANAGE}/rules`]: [MANAGER],
  [`POST ${MANAGE}/rulebook`]: [MANAGER, 400],
  [`GET ${MANAGE}/versions`]: [MANAGER],
  [`GET ${MANAGE}/versions/:id`]: [MANAGER],
  [`POST ${MANAGE}/versions/:id/restore`]: [MANAGER],
  [`POST ${MANAGE}/pages/replace`]: [MANAGER, 404],
  [`POST ${MANAGE}/page/:id/reread`]: [MANAGER, 404],
  [`POST ${MANAGE}/pages/read`]: [MANAGER, 404],
  [`POST ${MANAGE}/pages/read-all`]: [MANAGER, 404],
  [`POST ${MANAGE}/pages/cancel`]: [MANAGER],
  [`POST ${MANAGE}/pages/use`]: [MANAGER, 404],
  [`POST ${MANAGE}/pages/discard`]: [MANAGER],
  [`POST ${MANAGE}/page/:id/read`]: [MANAGER, 404],
  [`POST ${MANAGE}/page/:id/earlier`]: [MANAGER, 404],
  [`POST ${MANAGE}/page/:id/later`]: [MANAGER, 404],
  [`POST ${MANAGE}/page/:id/remove`]: [MANAGER, 404],
  [`POST ${MANAGE}/page/:id/text`]: [MANAGER, 404],
  [`GET ${MANAGE}/page/:id/whole.jpg`]: [MANAGER, 404],
  [`GET ${MANAGE}/page/:id/small.jpg`]: [MANAGER, 404],
  [`POST ${MANAGE}/settings`]: [MANAGER],
  [`POST ${MANAGE}/drafts`]: [MANAGER],
  [`POST ${MANAGE}/drafts/:id`]: [MANAGER, 409],
  [`POST ${MANAGE}/drafts/:id/discard`]: [MANAGER],
  [`POST ${MANAGE}/first-turn`]: [MANAGER, 409],
  [`POST ${MANAGE}/types`]: [MANAGER],
  [`POST ${MANAGE}/types/:id/edit`]: [MANAGER],
  [`POST ${MANAGE}/types/:id/remove`]: [MANAGER, 409],
  [`POST ${MANAGE}/sides`]: [MANAGER],
  [`POST ${MANAGE}/sides/:id`]: [MANAGER],
  [`POST ${MANAGE}/side/:id/edit`]: [MANAGER],
  [`POST ${MANAGE}/side/:id/move`]: [MANAGER],
  [`POST ${MANAGE}/side/:id/remove`]: [MANAGER],
  [`POST ${MANAGE}/deal`]: [MANAGER],
  [`POST ${MANAGE}/again`]: [MANAGER],
  [`POST ${MANAGE}/players/:id/remove`]: [MANAGER],
  [`POST ${MANAGE}/players/:id/link`]: [MANAGER],
  [`POST ${MANAGE}/pieces/:id/give`]: [MANAGER],
  [`POST ${MANAGE}/pieces/:id/remove`]: [MANAGER],
  [`POST ${MANAGE}/end`]: [MANAGER],
  [`POST ${MANAGE}/delete`]: [MANAGER],
};

const MIDDLEWARE = ['/*', '/static/*', PLAY, `${PLAY}/events`, `${GAME}/board`, `${GAME}/board/events`];

test("the table has a row for each of the app's routes, and no other", () => {
  const { routes } = createRoutes({ services: {}, mcp: {} } as any);
  const listed = routes.map(({ method, path }) => `${method} ${path}`);
  // No seat or link opens /mcp. Its token is tried in test/mcp/hosting.test.ts.
  const anyMethod = [...MIDDLEWARE, '/mcp'].map((path) => `ALL ${path}`);
  expect(new Set(listed)).toEqual(new Set([...Object.keys(ROUTES), ...anyMethod]));
});

/** A game with one turn played, by the owner's one piece. */
async function newGame({ app: { localUrl, services, store } }, isOpen: boolean) {
  const { manager, manage, game: path, code, join } = await webGame(localUrl);
  const [owner, other] = [await join('Kit'), await join('Mo', 0)];
  const { path: managerSeat } = await manager.post(path, { name: 'Max' });
  if (!isOpen) await manager.post(`${manage}/settings`, {});
  await owner.visitor.sendPhoto(owner.seat);
  const game = services.access.byCode(code);
  await until(() => services.turns.show(game).turn.status === 'done');
  const { turn, moves } = services.turns.show(game);
  const [kit, mo] = store.players.list(game.id);
  const type = services.types.list(game)[0].id;
  await other.visitor.post(`${other.seat}/pieces`, { type: String(type) });
  await manager.post(`${managerSeat}/pieces`, { type: String(type) });
  const waiting = store.pieces.list(game.id).find(({ ownerId }) => ownerId === null).id;
  const [versions, side] = [game.rulebookId, services.sides.list(game)[0].id];
  const ids = {
    versions,
    side,
    pieces: moves[0].pieceId,
    moves: moves[0].id,
    sides: waiting,
    types: type,
    players: kit.id,
  };
  // For the manage link, everyone else tries the best secret that they have.
  const people = {
    stranger: { visitor: new Visitor(localUrl), seat: owner.seat, secret: 'a'.repeat(24) },
    other: { ...other, secret: mo.seatToken },
    owner: { ...owner, secret: kit.seatToken },
    manager: { visitor: manager, seat: managerSeat, secret: game.manageToken },
  };
  const fields = {
    code,
    type,
    [`type-${type}`]: 1,
    player: mo.id,
    x: 1,
    y: 1,
    position: 1,
    name: 'Fresh',
    example: 'blank',
  };
  const words = ['description', 'instruction', 'reason', 'text', 'words', 'words-0'].map((name) => [
    name,
    'Some words.',
  ]);
  const form = Object.fromEntries([...Object.entries(fields).map(([name, value]) => [name, String(value)]), ...words]);

  return async (route: string, who: (typeof PEOPLE)[number], seatOf = who) => {
    const { visitor, secret } = people[who];
    const [method, pattern] = route.split(' ');
    const address = pattern
      .replace(`${GAME}/*`, `${path.toLowerCase()}/clone`)
      .replace(PLAY, people[seatOf].seat)
      .replace(GAME, path)
      .replace(':mgmtid', secret)
      .replace('pieces/:id/take', `pieces/${waiting}/take`)
      .replace(/(\w+)\/:id/, (_, kind) => `${kind}/${ids[kind] ?? turn.id}`)
      .replace(':number', '1')
      .replace(':page', 'play')
      .replace(':name{.+}', 'web/client/main.js');
    if (method === 'POST') {
      const { status } = await visitor.post(address, { ...form, photo: PHOTO.bytes }, { accept: 'application/json' });
      return status;
    }
    if (!address.endsWith('/events')) return (await visitor.get(address)).status;
    const stream = await visitor.listen(address.replace(/\/events$/, ''));
    await until(() => stream.text.includes('\n'));
    stream.close();
    const isRefused = stream.text.startsWith('event: refused');
    expect('refused' in JSON.parse((await visitor.get(`${address}?poll`)).html)).toBe(isRefused);
    return isRefused ? 403 : 200;
  };
}

test.each(['open', 'closed'] as const)('at a table that is %s, every route keeps to the table', async (kind) => {
  const playtest = await emptyPlaytest({ DISCORD_TOKEN: '' });
  const askUntouched = await newGame(playtest, kind === 'open');
  let askUsed = await newGame(playtest, kind === 'open');
  /** Changes that should succeed share a game, which is replaced only once an earlier change gets in the way. */
  const askToChange = async (route: string, who: (typeof PEOPLE)[number]) => {
    if ((await askUsed(route, who)) === 200) return 200;
    askUsed = await newGame(playtest, kind === 'open');
    return askUsed(route, who);
  };
  const wrong: string[] = [];
  for (const [route, [allowed, status = 200]] of Object.entries(ROUTES)) {
    if (kind === 'closed' && route.includes(PLAY)) {
      for (const who of ['other', 'manager'] as const)
        if ((await askUntouched(route, who, 'owner')) !== 403) wrong.push(`${route}: ${who} got into the owner's seat`);
    }
    for (const who of PEOPLE) {
      const wanted = allowed[kind].includes(who) ? status : 403;
      const got = await (route.startsWith('POST') && wanted === 200 ? askToChange : askUntouched)(route, who);
      if (got !== wanted) wrong.push(`${route}: ${who} got ${got}, not ${wanted}`);
    }
  }
  expect(wrong.join('\n')).toBe('');
});
