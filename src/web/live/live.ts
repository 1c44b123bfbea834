import type { UnderlyingSource } from 'node:stream/web';
import { UserError } from '../../game/errors.ts';
import { isThinking } from '../../game/turn/summary.ts';
import type { Game, Move, Turn } from '../../game/types.ts';
import type { Overview } from '../../services/games.ts';
import type { Services } from '../../services/services.ts';
import type { TurnView } from '../../services/turns.ts';
import type { WebContext } from '../context.ts';
import type { Regions } from './regions.ts';
import { polledPatch, Sent } from './sent.ts';

/** What all the open pages of a game share. It is read from the store once for each change. */
export interface State {
  overview: Overview;
  latest: TurnView | undefined;
  undone: Turn[];
}

/** A page that stays current. */
export interface Feed<Viewer> {
  game(): Game;
  /** Throws if the visitor may not see the page. It is asked at the start, and again after every change to the game. */
  authorise(game: Game): Viewer;
  /** Unless `gameChanged`, the regions that do not depend on the turn may be left out. */
  draw(state: State, viewer: Viewer, gameChanged: boolean): Regions;
}

type Due = 'game' | 'turn' | 'thinking' | 'ping';

interface Page {
  due: Set<Due>;
  isGone: boolean;
  wake(): void;
}

interface Room {
  pages: Set<Page>;
  state?: State;
  thinking?: Record<number, string>;
  thinkingTimer?: NodeJS.Timeout;
  waking?: NodeJS.Immediate;
}

const PING_MS = 10_000;
const THINKING_MS = 400;
const THINKING_TAIL = 220;
const WOKEN_TOGETHER = 10;

/** "chunked" keeps the server and the compression from waiting for more, as the last header does nginx. */
const STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  'transfer-encoding': 'chunked',
  'x-accel-buffering': 'no',
};

/** JSON has no line ends of its own, so the data is one line. */
function event(name: string, json: string | undefined): string {
  return json === undefined ? '' : `event: ${name}\ndata: ${json}\n\n`;
}

export function readState({ games, turns }: Services, game: Game): State {
  const overview = games.overview(game);
  return { overview, latest: overview.turn && turns.view(game, overview.turn.id), undone: turns.undone(game) };
}

/** What a piece has written lately, for while it is still thinking. */
export function thinkingTail({ moves }: Services, move: Move): string {
  const text = moves.thinkingSoFar(move);
  return text.length > THINKING_TAIL
    ? `…${text.slice(-THINKING_TAIL).replace(/^\S{0,20}\s|^[\udc00-\udfff]/, '')}`
    : text;
}

/**
 * Server-sent events. Nothing is queued for a page: it is marked as behind, and is sent the difference when its
 * connection can take it. So a slow reader costs no memory and delays nobody, and a new connection needs no history.
 */
export class Live {
  readonly #rooms = new Map<number, Room>();
  readonly #pinger: NodeJS.Timeout;

  constructor(private readonly services: Services) {
    services.events.on('changed', (gameId, what) => {
      const room = this.#rooms.get(gameId);
      if (!room) return;
      room.state = room.thinking = undefined;
      mark(room, what);
    });
    services.events.on('thinking', (gameId) => {
      const room = this.#rooms.get(gameId);
      if (!room) return;
      room.thinking = undefined;
      room.thinkingTimer ??= setTimeout(() => {
        room.thinkingTimer = undefined;
        mark(room, 'thinking');
      }, THINKING_MS).unref();
    });
    this.#pinger = setInterval(() => {
      for (const room of this.#rooms.values()) mark(room, 'ping');
    }, PING_MS).unref();
  }

  stop(): void {
    clearInterval(this.#pinger);
    for (const { pages } of this.#rooms.values()) pages.clear();
  }

  /** With a stream; or, for a page behind a proxy that holds streams back, with how things stand now. */
  answer<Viewer>(c: WebContext, feed: Feed<Viewer>, onError: (error: unknown) => void): Response {
    const has = c.req.query('poll');
    if (has === undefined) return this.#stream(c, feed, onError);
    try {
      const game = feed.game();
      const viewer = feed.authorise(game);
      const state = readState(this.services, game);
      return c.json({ ...polledPatch(feed.draw(state, viewer, true), has), thinking: this.#thinking(state) });
    } catch (error) {
      if (error instanceof UserError) return c.json({ refused: error.message });
      throw error;
    }
  }

  #thinking({ latest }: State): Record<number, string> {
    const pending = latest?.moves.filter(isThinking) ?? [];
    return Object.fromEntries(pending.map((move) => [move.id, thinkingTail(this.services, move)]));
  }

  /** Not Hono's `streamSSE`, which passes each event through two more streams: a cost that every open page pays. */
  #stream<Viewer>(c: WebContext, feed: Feed<Viewer>, onError: (error: unknown) => void): Response {
    // The first ping shows the page that nothing on the way holds small events back.
    const page: Page = { due: new Set(['game', 'thinking', 'ping']), isGone: false, wake: () => {} };
    const events = this.#follow(feed, page, onError);
    const source: UnderlyingSource<Uint8Array> = {
      async pull(stream) {
        const { value } = await events.next();
        if (page.isGone) return;
        if (value) stream.enqueue(Buffer.from(value));
        else stream.close();
      },
      async cancel() {
        page.isGone = true;
        page.wake();
        await events.return();
      },
    };
    return c.body(new ReadableStream(source, { highWaterMark: 0 }), 200, STREAM_HEADERS);
  }

  /** A refusal is sent as an event, because a browser does not let a script read a failed stream. */
  async *#follow<Viewer>(
    feed: Feed<Viewer>,
    page: Page,
    onError: (error: unknown) => void,
  ): AsyncGenerator<string, void> {
    let leave = (): void => {};
    try {
      const game = feed.game();
      let viewer = feed.authorise(game);
      const room = this.#rooms.get(game.id) ?? { pages: new Set() };
      this.#rooms.set(game.id, room);
      room.pages.add(page);
      leave = () => {
        room.pages.delete(page);
        if (room.pages.size === 0 && this.#rooms.get(game.id) === room) this.#rooms.delete(game.id);
      };
      const sent = new Sent();
      let hasBegun = false;
      while (!page.isGone && room.pages.has(page)) {
        const { due } = page;
        if (due.size === 0) {
          await new Promise<void>((resolve) => {
            page.wake = resolve;
          });
          continue;
        }
        page.due = new Set();
        room.state ??= readState(this.services, this.services.access.byId(game.id));
        const { state } = room;
        // What a page offers also depends on whether play has begun.
        if (hasBegun !== (state.latest !== undefined)) due.add('game');
        hasBegun = state.latest !== undefined;
        if (due.has('game')) viewer = feed.authorise(state.overview.game);
        let text = '';
        if (due.has('game') || due.has('turn'))
          text += event('patch', sent.patch(feed.draw(state, viewer, due.has('game'))));
        if (due.has('thinking')) {
          room.thinking ??= this.#thinking(state);
          text += event('thinking', sent.thinking(room.thinking));
        }
        if (due.has('ping')) text += event('ping', '0');
        if (text) yield text;
      }
    } catch (error) {
      if (error instanceof UserError) yield event('refused', JSON.stringify(error.message));
      else onError(error);
    } finally {
      leave();
    }
  }
}

/** Not at once, since changes often come in runs. */
function mark(room: Room, what: Due): void {
  for (const page of room.pages) page.due.add(what);
  room.waking ??= setImmediate(() => {
    room.waking = undefined;
    wake([...room.pages]);
  });
}

/** A few at a time: their writes go out together, and other work gets its turn between them. */
function wake(pages: Page[]): void {
  for (const page of pages.slice(0, WOKEN_TOGETHER)) page.wake();
  if (pages.length > WOKEN_TOGETHER) setImmediate(wake, pages.slice(WOKEN_TOGETHER));
}
