// Making, finding, copying and joining games.

import { Hono } from 'hono';
import { findExample } from '../../documents/game-file/examples.ts';
import { readGameFile } from '../../documents/game-file/game-file.ts';
import { isGameFile } from '../../documents/game-file/is-game-file.ts';
import { gamePath, managePath, nextPath, playPath, seatPath } from '../../game/links.ts';
import { UNNAMED } from '../../services/games/games.ts';
import { startDemo } from '../../services/games/unattended.ts';
import { withFeedback } from '../components/feedback.tsx';
import { clonePage, homePage, joinPage } from '../pages/home.tsx';
import type { Html } from '../render.ts';
import { answerSubmission, RULEBOOK_LIMIT, type Submission } from '../submit.ts';
import type { Env, WebContext, WebTable } from '../table.ts';
import {
  allowNewGame,
  gameOf,
  keysOf,
  leaveNotice,
  pathAfterJoining,
  recentGames,
  rememberManager,
  rememberSeat,
} from '../visitor.ts';

const DELETED = 'The game has been deleted, with its photos and text.';
const BLANK = { name: UNNAMED, rules: '', settings: {}, pieceTypes: [] };

export function homeRoutes(table: WebTable): Hono<Env> {
  const { services } = table;
  const { access, games, players, rulebooks } = services;
  const routes = new Hono<Env>();
  const home = (c: WebContext): Html => homePage(table, recentGames(table, c));
  const onHome = (c: WebContext, submission: Pick<Submission, 'work' | 'limit'>): Promise<Response> =>
    answerSubmission(table, c, { ...submission, back: '/', page: () => home(c) });

  routes.get('/', (c) => {
    const notice = c.req.query('deleted') === undefined ? undefined : DELETED;
    return c.html(withFeedback({ notice }, () => home(c)));
  });

  routes.post('/join', (c) =>
    onHome(c, { work: ({ values }) => ({ redirect: gamePath(gameOf(table, c, values.code ?? '')) }) }),
  );

  routes.post('/game', (c) =>
    onHome(c, {
      limit: RULEBOOK_LIMIT,
      async work({ values: { example = 'blank', name, password }, files }) {
        allowNewGame(table, c, password);
        const given = files('game_file');
        const only = given.length === 1 ? await given[0]?.() : undefined;
        const gameFile = only && isGameFile(only) ? readGameFile(only) : undefined;
        const rulebook = given.length > 0 && !gameFile ? await rulebooks.open(given) : undefined;
        const blueprint = gameFile?.blueprint ?? (example === 'blank' ? BLANK : findExample(example));
        const game = games.create({ ...blueprint, name: name?.trim() || blueprint.name }, { table: 'web' });
        if (rulebook) {
          const receipt = rulebooks.give(access.webManager(game, game.manageToken), rulebook);
          // A rulebook with pages to read keeps its receipt beside them.
          if (!rulebooks.view(game)) leaveNotice(c, game, receipt);
        }
        return { redirect: managePath(game) + (gameFile?.receipt ? '?guessed' : '') };
      },
    }),
  );

  routes.post('/demo', (c) =>
    onHome(c, {
      work({ values }) {
        allowNewGame(table, c, values.password);
        const { game, player } = startDemo(services);
        rememberManager(table, c, game);
        rememberSeat(table, c, game, player);
        return { redirect: pathAfterJoining(c, game, player) };
      },
    }),
  );

  routes.get('/game/:gameid', (c) => {
    const game = gameOf(table, c);
    const actor = access.webWatcher(game, keysOf(c));
    if (game.nextId !== null) return c.redirect(nextPath(game, 'play'));
    if (actor.player && c.req.query('another') === undefined) return c.redirect(playPath(game, actor.player));
    return c.html(joinPage(actor, games.overview(game)));
  });

  routes.post('/game/:gameid', (c) => {
    const game = gameOf(table, c);
    const actor = access.webWatcher(game, keysOf(c));
    return answerSubmission(table, c, {
      back: gamePath(game),
      // An ended game has no form, and its banner already says why a join was refused.
      page: (feedback) => withFeedback(game.ended ? undefined : feedback, () => joinPage(actor, games.overview(game))),
      instead({ name = '' }) {
        const other = players.nameInstead(game, name);
        return other
          ? { label: `Join as ${other}`, action: `${gamePath(game)}?as=${encodeURIComponent(other)}` }
          : undefined;
      },
      work({ values }) {
        const name = c.req.query('as') ?? values.name ?? '';
        // A player who sends their own name again, as after a double tap, goes back to their seat.
        const player = access.heldSeat(game, name, keysOf(c)) ?? players.joinFromWeb(access.refresh(actor), name);
        rememberSeat(table, c, game, player);
        return { redirect: pathAfterJoining(c, game, player) };
      },
    });
  });

  routes.get('/game/:gameid/next/:page', (c) => {
    const old = gameOf(table, c);
    const keys = keysOf(c);
    access.webWatcher(old, keys);
    // A rematch keeps the old game's tokens, so this browser's tokens are tried in the new game.
    const game = access.successor(old);
    const { player, manager } = access.webActor(game, keys);
    if (manager) rememberManager(table, c, game);
    if (player) rememberSeat(table, c, game, player);
    const page = c.req.param('page');
    if (player && c.req.query('seat') !== undefined) return c.redirect(seatPath(game, player));
    if (page === 'board') return c.redirect(`${gamePath(game)}/board`);
    return c.redirect(page === 'manage' && manager ? managePath(game) : gamePath(game));
  });

  routes.get('/game/:gameid/clone', (c) => c.html(clonePage(table, gameOf(table, c))));

  routes.post('/game/:gameid/clone', (c) => {
    const game = gameOf(table, c);
    return answerSubmission(table, c, {
      back: '/',
      page: () => clonePage(table, game),
      work({ values }) {
        allowNewGame(table, c, values.password);
        return { redirect: managePath(games.clone(game, undefined, { table: 'web' })) };
      },
    });
  });

  return routes;
}
