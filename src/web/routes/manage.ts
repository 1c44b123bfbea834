import { Hono } from 'hono';
import { managePath, nextPath } from '../../game/links.ts';
import { parseCount } from '../../game/pieces.ts';
import { SWITCHES } from '../../game/settings.ts';
import { describeSpares } from '../../game/sides/sides.ts';
import type { PieceType, Player } from '../../game/types.ts';
import type { Actor } from '../../services/people/actor.ts';
import { type Outcome, withFeedback } from '../components/feedback.tsx';
import { readDraftForm } from '../draft-form.ts';
import { readState } from '../live/live.ts';
import { managePage, manageRegions, seatLinkPage } from '../pages/manage/page.tsx';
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
import {
  gameOf,
  idOf,
  keysOf,
  mayDropCookies,
  pathAfterJoining,
  rememberManager,
  rememberSeat,
  takeNotice,
} from '../visitor.ts';
import { addRulebookRoutes, SAVED } from './rulebook.ts';

const FIRST_SWITCHES = ['previous_move', 'secret_instructions', 'open_table', 'dice', 'zoom'];
const GUESSED =
  'Part of the game file could be read in two ways, so check the text below. ' +
  'If letters look wrong, save the file as UTF-8; if words are missing or extra, put that text in quotes.';

function download(name: string, type: string): Record<string, string> {
  return { 'content-type': `${type}; charset=utf-8`, 'content-disposition': `attachment; filename="${name}"` };
}

export function manageRoutes(table: WebTable): Hono<Env> {
  const { services } = table;
  const { access, games, types, players, pieces, sides, drafts, setupPhotos, exports } = services;
  const routes = new Hono<Env>().basePath('/game/:gameid/manage');

  const manager = (c: WebContext): Actor => access.webManager(gameOf(table, c), keysOf(c).manageToken);
  const seatOf = (c: WebContext, game = manager(c).game): Player | undefined => access.webActor(game, keysOf(c)).player;
  const page = (c: WebContext): Html => managePage(table, readState(services, manager(c).game), seatOf(c));

  function post(path: string, work: FormHandler<Actor>, limit?: BodyLimit): void {
    routes.post(`/:mgmtid${path}`, (c) =>
      answerSubmission(table, c, {
        limit,
        back: managePath(manager(c).game),
        page: () => page(c),
        work: (submitted) => work(manager(c), submitted, idOf(c), c),
      }),
    );
  }

  // This redirect lets other pages link to the manage page without holding its token.
  routes.get('/', (c) => c.redirect(managePath(manager(c).game)));

  routes.get('/:mgmtid', (c) => {
    rememberManager(table, c, manager(c).game);
    const notice = c.req.query('guessed') === undefined ? takeNotice(c, manager(c).game) : GUESSED;
    return c.html(withFeedback({ notice }, () => page(c)));
  });

  routes.get('/:mgmtid/events', (c) =>
    answerEvents(table, c, (game) => {
      access.webManager(game, keysOf(c).manageToken);
      return (state, gameChanged) => manageRegions(table, state, seatOf(c, state.overview.game), gameChanged);
    }),
  );

  routes.get('/:mgmtid/game.yaml', (c) => {
    const { name, data } = exports.gameFile(manager(c).game);
    return c.body(new Uint8Array(data), 200, download(name, 'application/yaml'));
  });

  for (const [format, type] of [
    ['html', 'text/html'],
    ['json', 'application/json'],
  ] as const) {
    routes.get(`/:mgmtid/report.${format}`, async (c) => {
      const { name, chunks } = await exports.reportFile(manager(c), format);
      return c.body(ReadableStream.from(chunks).pipeThrough(new TextEncoderStream()), 200, download(name, type));
    });
  }

  addRulebookRoutes(services, { routes, manager, post });

  post('/settings', (actor, { values }) => {
    // An unticked box sends nothing, so `switches` lists the form's boxes. The first release's form has no list.
    const offered = values.switches?.split(' ') ?? FIRST_SWITCHES;
    const sent = SWITCHES.filter(({ option }) => offered.includes(option) || values[option] !== undefined);
    const switches = Object.fromEntries(sent.map(({ key, option }) => [key, values[option] === 'on']));
    games.edit(actor, { settings: { ...switches, ...(values.model !== undefined && { model: values.model }) } });
    return { notice: SAVED };
  });

  post(
    '/drafts',
    async (actor, { file }) => {
      const photo = await file('setup_photo');
      await drafts.start(actor, { loadPhoto: photo && (async () => photo) });
      return undefined;
    },
    PHOTO_LIMIT,
  );
  post('/drafts/:id', (actor, { values }, id) => {
    const state = drafts.state(actor.game);
    const changes = state.stage === 'ready' ? readDraftForm(state.draft, values) : {};
    if (values.accept) return void drafts.accept(actor, id, changes);
    drafts.change(actor, id, changes);
    return { notice: 'Saved. Nothing is in the game until you accept it.' };
  });
  post('/drafts/:id/discard', (actor, _, id) => void drafts.discard(actor, id));

  post('/first-turn', async (actor, { values: { name = '' } }, _, c) => {
    setupPhotos.requirePlayable(actor);
    const player = seatOf(c) ?? players.joinFromWeb(actor, name);
    rememberSeat(table, c, actor.game, player);
    await setupPhotos.play({ ...actor, player, name: player.name });
    return { redirect: pathAfterJoining(c, actor.game, player) };
  });

  post('/types', (actor, { values: { name = '', description = '', model } }) => ({
    notice: `Added ${types.add(actor, { name, description, model }).name}.`,
  }));
  post('/types/:id/edit', (actor, { values: { name, description, model } }, id) => {
    types.edit(actor, id, { name, description, model });
    return { notice: SAVED };
  });
  post('/types/:id/remove', (actor, _, id) => void types.remove(actor, id));

  const saveSide = (actor: Actor, { name, colour, looks, ...typed }: Submitted['values'], id?: number): Outcome => {
    // The page sends only the counts that were changed.
    const given = types.list(actor.game).filter((type) => typed[`type-${type.id}`] !== undefined);
    const counts = given.map((type): [PieceType, number] => [
      type,
      parseCount(typed[`type-${type.id}`]?.trim() || '0'),
    ]);
    return { notice: `Saved. ${describeSpares(sides.save(actor, id, { name, colour, looks }, counts))}`.trim() };
  };
  post('/sides', (actor, { values }) => saveSide(actor, values));
  post('/side/:id/edit', (actor, { values }, id) => saveSide(actor, values, id));
  post('/side/:id/move', (actor, { values }, id) => void sides.move(actor, id, Number(values.position)));
  post('/side/:id/remove', (actor, _, id) => void sides.remove(actor, id));
  // Earlier releases' pages name a side by one of its pieces, and remove it by setting every count to 0.
  post('/sides/:id', (actor, { values }, pieceId) => {
    const { id } = sides.find(actor.game, { pieceId });
    const outcome = saveSide(actor, values, id);
    if (sides.find(actor.game, id).setup.length === 0) sides.remove(actor, id);
    return outcome;
  });
  post('/deal', (actor) => void sides.deal(actor));
  post('/again', (actor, _, __, c) => {
    const next = games.again(actor);
    // `nextPath` carries the browser's seats over, but it knows the manager only by a cookie.
    return { redirect: mayDropCookies(c) ? managePath(next) : nextPath(actor.game, 'manage') };
  });

  post('/players/:id/remove', (actor, _, id) => void players.kick(actor, players.find(actor.game, id)));
  routes.post('/:mgmtid/players/:id/link', (c) => {
    const actor = manager(c);
    const player = players.renewSeat(actor, players.find(actor.game, idOf(c)));
    return c.html(seatLinkPage(actor.game, player, table.site));
  });

  post(
    '/pieces/:id/give',
    (actor, { values }, id) => void pieces.give(actor, id, players.find(actor.game, Number(values.player))),
  );
  post('/pieces/:id/remove', (actor, _, id) => void pieces.remove(actor, id));

  post('/end', (actor) => {
    games.end(actor);
    return { redirect: managePath(actor.game) };
  });
  post('/delete', (actor) => {
    games.delete(actor);
    return { redirect: '/?deleted' };
  });

  return routes;
}
