import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { normaliseCode } from '../../game/codes.ts';
import { UserError } from '../../game/errors.ts';
import { ASSETS } from '../assets.ts';
import { guards, headers } from '../guards/guards.ts';
import { readState } from '../live/live.ts';
import { boardPage, boardRegions } from '../pages/board.tsx';
import { errorPage } from '../pages/error.tsx';
import { replayedTurn } from '../pages/replay.tsx';
import { jpeg, photoStamp } from '../pictures.ts';
import { answerEvents, describeError, wantsJson } from '../submit.ts';
import type { Env, WebContext, WebTable } from '../table.ts';
import { gameOf, idOf, keysOf, SEAT_SEPARATOR } from '../visitor.ts';
import { homeRoutes } from './home.ts';
import { manageRoutes } from './manage.ts';
import { mcpRoutes } from './mcp.ts';
import { playRoutes } from './play.ts';

const CACHE_FOREVER = 'max-age=31536000, immutable';
const NO_PAGE = 'There is no page at this address. Check the link, or enter your game code at the start.';
const LIVE_PAGES = ['/game/:gameid/play/:username', '/game/:gameid/board'];

export function createRoutes(table: WebTable): Hono<Env> {
  const { services } = table;
  const { access, turns, histories } = services;
  const routes = new Hono<Env>({ strict: false });
  const watched = (c: WebContext) => access.webWatcher(gameOf(table, c), keysOf(c)).game;
  const refuse = (error: unknown, c: WebContext): Response | Promise<Response> => {
    const { status, message } = describeError(table, c, error);
    // A missing seat gets a link to its game's join page: "/game/ABCDE/play/Ana" gives "/game/ABCDE".
    const joinPath = status === 404 ? /^\/game\/[A-Z]{5}(?=\/play\/)/.exec(c.req.path)?.[0] : undefined;
    return wantsJson(c) ? c.json({ error: message }, status) : c.html(errorPage(message, status, joinPath), status);
  };

  routes.use(headers, guards(table));
  // Pages with a token in them are not compressed: a page's compressed size can give a secret away (BREACH).
  const compressed = compress();
  for (const path of ['/static/*', ...LIVE_PAGES.flatMap((page) => [page, `${page}/events`])])
    routes.use(path, (c, next) => (c.req.path.includes(SEAT_SEPARATOR) ? next() : compressed(c, next)));

  // Cookies are tied to the game's path, so "/game/abcde/board" is redirected to "/game/ABCDE/board".
  routes.get('/game/:gameid/*', async (c, next) => {
    const typed = c.req.param('gameid');
    const code = normaliseCode(typed);
    if (code === typed || !/^[A-Z]{5}$/.test(code)) return next();
    const { pathname, search } = new URL(c.req.url);
    return c.redirect(pathname.replace(/^\/game\/[^/]+/, `/game/${code}`) + search);
  });

  routes.get('/static/:version/:name{.+}', (c) => {
    const asset = ASSETS.get(c.req.param('name'));
    return asset
      ? c.body(asset.body, 200, { 'content-type': asset.type, 'cache-control': CACHE_FOREVER })
      : c.notFound();
  });

  routes.get('/healthz', (c) => {
    const { database, discord } = table.health();
    const ok = database && discord !== false;
    const stateOf = (working: boolean | null): string => (working === null ? 'off' : working ? 'ok' : 'down');
    return c.json({ ok, database: stateOf(database), discord: stateOf(discord) }, ok ? 200 : 503);
  });

  routes.get('/game/:gameid/board', (c) => c.html(boardPage(table.site, readState(services, watched(c)))));

  routes.get('/game/:gameid/board/events', (c) =>
    answerEvents(table, c, (game) => {
      access.webWatcher(game, keysOf(c));
      return (state, gameChanged) => boardRegions(table.site, state, gameChanged);
    }),
  );

  routes.get('/game/:gameid/board/turns/:number', compressed, (c) => {
    const game = watched(c);
    return c.html(replayedTurn(turns.show(game, Number(c.req.param('number'))), services.games.overview(game)));
  });

  routes.get('/game/:gameid/photos/:id', (c) => {
    const game = watched(c);
    const { turn } = turns.view(game, idOf(c));
    // Only a stamped address is cached. Without the stamp, the same address may come to mean another photo.
    if (c.req.query('v') === photoStamp(turn)) c.header('cache-control', `private, ${CACHE_FOREVER}`);
    return jpeg(c, turns.photo(game, turn.id));
  });
  routes.get('/game/:gameid/maps/:id', async (c) => jpeg(c, await turns.map(watched(c), idOf(c))));
  routes.get('/game/:gameid/moves/:id/close-up', async (c) => jpeg(c, await histories.closeUp(watched(c), idOf(c))));

  for (const more of [homeRoutes, playRoutes, manageRoutes, mcpRoutes]) routes.route('/', more(table));
  routes.notFound((c) => refuse(new UserError(NO_PAGE, 'missing'), c));
  routes.onError(refuse);
  return routes;
}
