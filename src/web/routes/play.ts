import { Hono } from 'hono';
import { UserError } from '../../game/errors.ts';
import { nextPath, playPath } from '../../game/links.ts';
import { parseCount } from '../../game/pieces.ts';
import { statusOf } from '../../game/turn/status.ts';
import { describeHeld } from '../../game/turn/summary.ts';
import type { Game, Move } from '../../game/types.ts';
import { TAP_ACTIONS } from '../../game/view/actions.ts';
import { playDemoTurn } from '../../services/games/unattended.ts';
import type { Pin } from '../../services/moves/places.ts';
import { TAPS } from '../../services/moves/taps.ts';
import { sameSecret } from '../../services/people/access.ts';
import { type LiveState, readState } from '../live/live.ts';
import { historyPage } from '../pages/history.tsx';
import { playPage, playRegions, promptPage } from '../pages/play.tsx';
import type { PlayContext, Seated } from '../pages/play-context.ts';
import { pointPage } from '../pages/point.tsx';
import { movesIn, readPins, readPoint } from '../pin-form.ts';
import type { Html } from '../render.ts';
import {
  answerEvents,
  answerSubmission,
  type BodyLimit,
  type FormHandler,
  PHOTO_LIMIT,
  type Submitted,
} from '../submit.ts';
import type { Env, WebContext, WebTable } from '../table.ts';
import { gameOf, idOf, keysOf, rememberedSeats, rememberSeat, seatBase, seatInPath } from '../visitor.ts';

type PinReader = (values: Submitted['values'], id: number, actor: Seated) => Pin[];

interface PostOptions {
  limit?: BodyLimit;
  /** Draws the page that the form is on, if that is not the player's own. */
  page?(c: WebContext, values: Submitted['values']): Html;
}

const BASE = '/game/:gameid/play/:username';

function earlierTurn(c: WebContext): number | undefined {
  const number = Number(c.req.query('turn'));
  return Number.isSafeInteger(number) && number > 0 ? number : undefined;
}

export function playRoutes(table: WebTable): Hono<Env> {
  const { services } = table;
  const { access, pieces, players, sides, turns, moves, places } = services;
  const routes = new Hono<Env>().basePath(BASE);

  const seated = (c: WebContext, game: Game = gameOf(table, c)): Seated => {
    const { name, token } = seatInPath(c);
    const actor = access.webPlayer(game, name, keysOf(c));
    const seat = sameSecret(token, actor.player.seatToken) ? token : undefined;
    return { ...actor, seat, base: seatBase(game, actor.player, seat) };
  };
  /** The seat and its pieces are read once, and then serve for every answer of a turn. */
  const contextFor = (c: WebContext, game?: Game): ((state: LiveState) => PlayContext) => {
    const actor = seated(c, game);
    const mine = pieces.mine(actor);
    return (state) => ({ ...actor, table, state, overview: state.overview, mine, earlier: earlierTurn(c) });
  };
  const ownPage = (c: WebContext): Html => playPage(contextFor(c)(readState(services, gameOf(table, c))));

  /** Access is checked before the body is read, and again after, since an upload can take minutes. */
  function post(path: string, work: FormHandler<Seated>, { limit, page = ownPage }: PostOptions = {}): void {
    routes.post(path, (c) =>
      answerSubmission(table, c, {
        limit,
        back: seated(c).base,
        page: ({ values = {} }) => page(c, values),
        work: (submitted) => work(seated(c), submitted, idOf(c), c),
      }),
    );
  }
  const act = (path: string, work: (actor: Seated, values: Submitted['values'], id: number) => unknown): void =>
    post(path, (actor, { values }, id) => void work(actor, values, id));

  routes.get('/', (c) => {
    const actor = seated(c);
    const { game, player } = actor;
    const linked = c.req.query('seat');
    if (linked === undefined && !actor.seat) return c.html(ownPage(c));
    // The token moves into a cookie, so that it is not left in the address bar for a neighbour to read.
    const isKept = access.heldSeat(game, player.name, { seatTokens: rememberedSeats(c), manageToken: undefined });
    const token = sameSecret(linked, player.seatToken) ? linked : actor.seat;
    if (token) rememberSeat(table, c, game, player);
    if (isKept || !token) return c.redirect(playPath(game, player));
    // The token stays in the path until the cookie has come back, since some apps' own browsers drop cookies.
    return actor.seat ? c.html(ownPage(c)) : c.redirect(seatBase(game, player, token));
  });

  routes.get('/events', (c) =>
    answerEvents(table, c, (game) => {
      const contextOf = contextFor(c, game);
      return (state, gameChanged) => playRegions(contextOf(state), gameChanged);
    }),
  );

  routes.get('/moves/:id/prompt', (c) => {
    const actor = seated(c);
    const { move, turn } = moves.find(actor.game, idOf(c));
    return c.html(promptPage(`${move.piece.name}, turn ${turn.number}`, moves.prompt(actor, move.id), actor.base));
  });

  routes.get('/pieces/:id/history', async (c) => {
    const actor = seated(c);
    return c.html(historyPage(await services.histories.of(actor, idOf(c)), actor));
  });

  const pointingPage = (actor: Seated, turnId: number, wanted: Move[]): Html => {
    const turn = turns.latest(actor, turnId);
    const sought = wanted.map((move) => ({ move, spots: places.spots({ turn, move }) }));
    return pointPage(turn, sought, actor);
  };
  /** A lost piece is pointed out together with the other lost ones, and comes first. */
  const pointingFromLine = (c: WebContext): Html => {
    const actor = seated(c);
    const { turn, move } = moves.allow(actor, idOf(c), 'point');
    const others = statusOf(move) === 'lost' ? places.lost(actor, turn.id).filter(({ id }) => id !== move.id) : [];
    return pointingPage(actor, turn.id, [move, ...others]);
  };
  const movesOf = (actor: Seated, turnId: number): Move[] =>
    turns.view(actor.game, turns.latest(actor, turnId).id).moves;
  const pointingAgain = (c: WebContext, values: Submitted['values']): Html => {
    const actor = seated(c);
    const wanted = movesIn(values, movesOf(actor, idOf(c)));
    return wanted.length > 0 ? pointingPage(actor, idOf(c), wanted) : ownPage(c);
  };
  function postPins(path: string, page: PostOptions['page'], read: PinReader): void {
    const work: FormHandler<Seated> = (actor, { values }, id) => {
      places.pointOut(actor, read(values, id, actor));
      return { redirect: `${actor.base}#moves` };
    };
    post(path, work, { page });
  }

  routes.get('/moves/:id/point', (c) => c.html(pointingFromLine(c)));
  routes.get('/turns/:id/point', (c) => {
    const actor = seated(c);
    const lost = places.lost(actor, idOf(c));
    return lost.length > 0 ? c.html(pointingPage(actor, idOf(c), lost)) : c.redirect(`${actor.base}#moves`);
  });
  postPins('/turns/:id/pins', pointingAgain, (values, id, actor) => readPins(values, movesOf(actor, id)));
  postPins('/moves/:id/pin', pointingFromLine, ({ x, y }, moveId) => [{ moveId, where: readPoint(x, y) }]);
  postPins('/moves/:id/words', pointingFromLine, ({ words = '' }, moveId) => [{ moveId, where: words }]);

  act('/pieces', (actor, { type, name, count, side }) =>
    pieces.add(actor, {
      type: Number(type),
      name,
      count: parseCount(count),
      side: side ? Number(side) || null : undefined,
    }),
  );
  post('/pieces/:id/advise', (actor, { values: { instruction, marker } }, id) => {
    if (instruction !== undefined) pieces.instruct(actor, id, instruction);
    if (marker !== undefined) pieces.edit(actor, id, { marker });
    return { notice: 'Saved' };
  });
  post('/advise-all', (actor, { values: { instruction } }) => {
    if (instruction !== undefined) pieces.instructAll(actor, instruction);
    return { notice: 'Saved' };
  });
  act('/side/:id/take', (actor, _, id) => sides.takeSide(actor, id));
  // Earlier releases' pages name a side by one of its pieces.
  act('/sides/:id/take', (actor, _, pieceId) => sides.takeSide(actor, { pieceId }));
  act('/pieces/:id/take', (actor, _, id) => sides.takePiece(actor, id));
  act('/put-back', (actor) => sides.putBack(actor));
  act('/deal', (actor) => sides.deal(actor));
  post('/again', (actor) => {
    services.games.again(actor);
    return { redirect: nextPath(actor.game, 'play') };
  });
  act('/pieces/:id/rename', (actor, { name, marker }, id) => pieces.edit(actor, id, { name, marker }));
  act('/pieces/:id/give', (actor, { player }, id) => pieces.give(actor, id, players.find(actor.game, Number(player))));
  act('/pieces/:id/remove', (actor, _, id) => pieces.remove(actor, id));

  const playPhoto: FormHandler<Seated> = async (actor, submitted) => {
    const result = await (actor.game.demo ? playDemoTurn(services, actor) : offerPhoto(actor, submitted));
    if (result.outcome !== 'held') return undefined;
    const { notice, label } = describeHeld(result.replaces);
    return { notice, offer: { label, action: `${actor.base}/held/${result.heldId}`, turnId: result.afterTurnId } };
  };
  async function offerPhoto(actor: Seated, { values, file }: Submitted): ReturnType<typeof turns.play> {
    const bytes = await file('photo');
    if (!bytes) throw new UserError('No photo came with that. Take one, and send it again.');
    // The page gives each upload an id, so that a photo sent again after a lost response plays once.
    const source = values.upload ? `web:${actor.player.id}:${values.upload.slice(0, 64)}` : null;
    return turns.play(actor, { load: async () => bytes, note: values.note ?? '', side: values.side, source });
  }
  post('/turns', playPhoto, { limit: PHOTO_LIMIT });
  act('/held/:id', (actor, _, id) => turns.playHeld(actor, id));
  act('/turns/:id/cancel', (actor, _, id) => turns.cancel(actor, id));
  act('/turns/:id/retry', (actor, _, id) => moves.retry(actor, id));
  act('/turns/:id/undo', (actor, _, id) => turns.undo(actor, id));
  act('/turns/:id/restore', (actor, _, id) => turns.restore(actor, id));
  act('/turns/:id/bench', (actor, _, id) => places.benchOffBoard(actor, id));

  for (const name of TAP_ACTIONS) act(`/moves/:id/${name}`, (actor, _, id) => TAPS[name](services, actor, id));
  act('/moves/:id/rethink', (actor, { reason = '' }, id) => moves.rethink(actor, id, reason));
  act('/moves/:id/ruling', (actor, { kind, text }, id) => moves.rule(actor, id, kind, text));
  for (const prefix of ['', 'un']) {
    const on = prefix === '';
    act(`/pieces/:id/${prefix}bench`, (actor, _, id) => pieces.bench(actor, id, on));
    act(`/moves/:id/${prefix}bench`, (actor, _, id) =>
      pieces.bench(actor, moves.find(actor.game, id).move.pieceId ?? 0, on),
    );
    act(`/moves/:id/${prefix}tick`, (actor, _, id) => moves.tick(actor, id, on));
  }

  return routes;
}
