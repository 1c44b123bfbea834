import { Hono } from 'hono';
import { UserError } from '../../game/errors.ts';
import { nextPath, playPath } from '../../game/links.ts';
import { parseCount } from '../../game/pieces.ts';
import { statusOf } from '../../game/turn/status.ts';
import { describeHeld } from '../../game/turn/summary.ts';
import type { Game, Move, Player } from '../../game/types.ts';
import { TAP_ACTIONS } from '../../game/view/actions.ts';
import { playDemoTurn } from '../../services/games/unattended.ts';
import { TAPS } from '../../services/moves/taps.ts';
import { sameSecret } from '../../services/people/access.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { Env, WebContext } from '../context.ts';
import { type LiveState, readState } from '../live/live.ts';
import { type Feedback, Forms } from '../pages/forms.ts';
import { historyPage } from '../pages/history.tsx';
import { playPage, playRegions, promptPage } from '../pages/play.tsx';
import type { PlayContext } from '../pages/play-context.ts';
import { pointPage } from '../pages/point.tsx';
import { movesIn, readPins, readPoint } from '../pin-form.ts';
import type { Html } from '../render.ts';
import {
  answerSubmission,
  type BodyLimit,
  describeError,
  type FormHandler,
  PHOTO_LIMIT,
  type Submitted,
} from '../submit.ts';
import type { WebTable } from '../table.ts';
import { gameOf, keysOf, rememberedSeats, rememberSeat, seatBase, seatInPath } from '../visitor.ts';

type Seated = Actor & { player: Player } & Pick<PlayContext, 'base' | 'seat'>;
type Reader = Pick<PlayContext, 'mine'> & { actor: Seated };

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
  const readerOf = (actor: Seated): Reader => ({ actor, mine: pieces.mine(actor) });
  const contextOf = ({ actor, mine }: Reader, { overview }: LiveState, feedback?: Feedback): PlayContext => ({
    actor,
    mine,
    overview,
    forms: new Forms(feedback),
    base: actor.base,
    seat: actor.seat,
  });
  const page = (c: WebContext, actor: Seated, feedback?: Feedback): Html => {
    const state = readState(services, actor.game);
    return playPage(table, state, contextOf(readerOf(actor), state, feedback), earlierTurn(c));
  };

  /** Access is checked before the body is read, and again after, since an upload can take minutes. */
  function post(path: string, work: FormHandler<Seated>, limit?: BodyLimit): void {
    routes.post(path, (c) => {
      const actor = seated(c);
      return answerSubmission(table, c, {
        limit,
        back: actor.base,
        page: (feedback) => page(c, seated(c), feedback),
        work: (submitted) => work(seated(c), submitted, Number(c.req.param('id')), c),
      });
    });
  }
  const act = (path: string, work: (actor: Seated, values: Submitted['values'], id: number) => unknown): void =>
    post(path, (actor, { values }, id) => void work(actor, values, id));

  routes.get('/', (c) => {
    const actor = seated(c);
    const { game, player } = actor;
    const linked = c.req.query('seat');
    if (linked === undefined && !actor.seat) return c.html(page(c, actor));
    // The token moves into a cookie, so that it is not left in the address bar for a neighbour to read.
    const isKept = access.heldSeat(game, player.name, { seatTokens: rememberedSeats(c), manageToken: undefined });
    const token = sameSecret(linked, player.seatToken) ? linked : actor.seat;
    if (token) rememberSeat(table, c, game, player);
    if (isKept || !token) return c.redirect(playPath(game, player));
    // The token stays in the path until the cookie has come back, since some apps' own browsers drop cookies.
    return actor.seat ? c.html(page(c, actor)) : c.redirect(seatBase(game, player, token));
  });

  routes.get('/events', (c) =>
    table.live.answer(
      c,
      {
        game: () => gameOf(table, c),
        authorise: (game) => readerOf(seated(c, game)),
        draw: (state, reader, gameChanged) =>
          playRegions(table, state, contextOf(reader, state), earlierTurn(c), gameChanged),
      },
      (error) => describeError(table, c, error),
    ),
  );

  routes.get('/moves/:id/prompt', (c) => {
    const actor = seated(c);
    const id = Number(c.req.param('id'));
    const { move, turn } = moves.find(actor.game, id);
    return c.html(promptPage(`${move.piece.name}, turn ${turn.number}`, moves.prompt(actor, id), actor.base));
  });

  routes.get('/pieces/:id/history', (c) => {
    const actor = seated(c);
    const history = services.histories.of(actor, Number(c.req.param('id')));
    return c.html(historyPage(history, { actor, base: actor.base, seat: actor.seat }));
  });

  const pointingPage = (actor: Seated, turnId: number, wanted: Move[], feedback?: Feedback): Html => {
    const turn = turns.latest(actor, turnId);
    const sought = wanted.map((move) => ({ move, spots: places.spots({ turn, move }) }));
    return pointPage(turn, sought, contextOf(readerOf(actor), readState(services, actor.game), feedback));
  };
  /** A lost piece is pointed out together with the other lost ones, and comes first. */
  const pointingFromLine = (c: WebContext, feedback?: Feedback): Html => {
    const actor = seated(c);
    const { turn, move } = moves.allow(actor, Number(c.req.param('id')), 'point');
    const others = statusOf(move) === 'lost' ? places.lost(actor, turn.id).filter(({ id }) => id !== move.id) : [];
    return pointingPage(actor, turn.id, [move, ...others], feedback);
  };
  routes.get('/moves/:id/point', (c) => c.html(pointingFromLine(c)));
  routes.get('/turns/:id/point', (c) => {
    const [actor, id] = [seated(c), Number(c.req.param('id'))];
    const lost = places.lost(actor, id);
    return lost.length > 0 ? c.html(pointingPage(actor, id, lost)) : c.redirect(`${actor.base}#moves`);
  });
  routes.post('/turns/:id/pins', (c) => {
    const [back, id] = [`${seated(c).base}#moves`, Number(c.req.param('id'))];
    const current = (actor: Seated): Move[] => turns.view(actor.game, turns.latest(actor, id).id).moves;
    return answerSubmission(table, c, {
      back,
      page(feedback) {
        const actor = seated(c);
        const wanted = movesIn(feedback.values, current(actor));
        return wanted.length > 0 ? pointingPage(actor, id, wanted, feedback) : page(c, actor, feedback);
      },
      work({ values }) {
        const actor = seated(c);
        places.pointOut(actor, readPins(values, current(actor)));
        return { redirect: back };
      },
    });
  });
  for (const way of ['pin', 'words']) {
    routes.post(`/moves/:id/${way}`, (c) => {
      const back = `${seated(c).base}#moves`;
      return answerSubmission(table, c, {
        back,
        page: (feedback) => pointingFromLine(c, feedback),
        work({ values: { x, y, words = '' } }) {
          const where = way === 'pin' ? readPoint(x, y) : words;
          places.pointOut(seated(c), [{ moveId: Number(c.req.param('id')), where }]);
          return { redirect: back };
        },
      });
    });
  }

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
  act('/pieces/:id/bench', (actor, _, id) => pieces.bench(actor, id, true));
  act('/pieces/:id/unbench', (actor, _, id) => pieces.bench(actor, id, false));
  act('/pieces/:id/give', (actor, { player }, id) => pieces.give(actor, id, players.find(actor.game, Number(player))));
  act('/pieces/:id/remove', (actor, _, id) => pieces.remove(actor, id));

  async function offerPhoto(actor: Seated, { values, file }: Submitted): ReturnType<typeof turns.play> {
    if (actor.game.demo) return playDemoTurn(services, actor);
    const bytes = await file('photo');
    if (!bytes) throw new UserError('No photo came with that. Take one, and send it again.');
    // The page gives each upload an id, so that a photo sent again after a lost response plays once.
    const source = values.upload ? `web:${actor.player.id}:${values.upload.slice(0, 64)}` : null;
    return turns.play(actor, { load: async () => bytes, note: values.note ?? '', side: values.side, source });
  }
  post(
    '/turns',
    async (actor, submitted) => {
      const result = await offerPhoto(actor, submitted);
      if (result.outcome !== 'held') return undefined;
      const { notice, label } = describeHeld(result.replaces);
      return {
        notice,
        offer: {
          label,
          action: `${actor.base}/held/${result.heldId}`,
          turnId: result.afterTurnId,
        },
      };
    },
    PHOTO_LIMIT,
  );
  act('/held/:id', (actor, _, id) => turns.playHeld(actor, id));
  act('/turns/:id/cancel', (actor, _, id) => turns.cancel(actor, id));
  act('/turns/:id/retry', (actor, _, id) => moves.retry(actor, id));
  act('/turns/:id/undo', (actor, _, id) => turns.undo(actor, id));
  act('/turns/:id/restore', (actor, _, id) => turns.restore(actor, id));
  act('/turns/:id/bench', (actor, _, id) => places.benchOffBoard(actor, id));

  for (const name of TAP_ACTIONS) act(`/moves/:id/${name}`, (actor, _, id) => TAPS[name](services, actor, id));
  act('/moves/:id/rethink', (actor, { reason = '' }, id) => moves.rethink(actor, id, reason));
  act('/moves/:id/ruling', (actor, { kind, text }, id) => moves.rule(actor, id, kind, text));
  for (const [prefix, on] of [
    ['', true],
    ['un', false],
  ] as const) {
    act(`/moves/:id/${prefix}bench`, (actor, _, id) =>
      pieces.bench(actor, moves.find(actor.game, id).move.pieceId ?? 0, on),
    );
    act(`/moves/:id/${prefix}tick`, (actor, _, id) => moves.tick(actor, id, on));
  }

  return routes;
}
