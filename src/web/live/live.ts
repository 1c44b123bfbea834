import type { UnderlyingSource } from 'node:stream/web';
import { UserError } from '../../game/errors.ts';
import { isThinking } from '../../game/turn/status.ts';
import type { Game, Move, Turn } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import type { TurnView } from '../../services/moves/views.ts';
import type { Services } from '../../services/services.ts';
import type { WebContext } from '../table.ts';
import { Patcher, polledPatch } from './patcher.ts';
import type { Regions } from './regions.ts';

/** What all the open pages of a game share. It is read from the store once for each change. */
export interface LiveState {
  overview: Overview;
  latest: TurnView | undefined;
  undone: Turn[];
}

/** Where one page's live updates come from. */
export interface Feed {
  game(): Game;
  /**
   * Throws if the visitor may not see the page. It is called on connecting, and after every change to the game.
   * Unless `gameChanged`, the function that it returns may leave out the regions that do not depend on the turn.
   */
  admit(game: Game): (state: LiveState, gameChanged: boolean) => Regions;
  onError(error: unknown): void;
}

/** What a page has yet to be sent. */
type Due = 'game' | 'turn' | 'thinking' | 'ping';

interface Page {
  due: Set<Due>;
  isGone: boolean;
  wake(): void;
}

/** The open pages of one game, and what they share. */
interface Room {
  pages: Set<Page>;
  state?: LiveState;
  thinking?: Record<number, string>;
  thinkingTimer?: NodeJS.Timeout;
  waking?: NodeJS.Immediate;
}

const PING_MS = 10_000;
const THINKING_MS = 400;
const THINKING_TAIL = 220;
const WAKE_BATCH_SIZE = 10;

/** "chunked" stops the server and the compression from buffering events. `x-accel-buffering` stops nginx. */
const STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  'transfer-encoding': 'chunked',
  'x-accel-buffering': 'no',
};

/** Formats a server-sent event. JSON has no line breaks, so one `data` line holds it all. */
function event(name: string, json: string | undefined): string {
  return json === undefined ? '' : `event: ${name}\ndata: ${json}\n\n`;
}

export function readState({ games, turns }: Services, game: Game): LiveState {
  const overview = games.overview(game);
  return { overview, latest: overview.turn && turns.view(game, overview.turn.id), undone: turns.undone(game) };
}

/** The end of what a piece has thought so far. A cut drops a broken word or emoji: "ing left" becomes "…left". */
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

  /** Answers with an event stream. A page whose proxy holds streams back polls instead, and gets JSON. */
  answer(c: WebContext, feed: Feed): Response {
    const has = c.req.query('poll');
    if (has === undefined) return this.#stream(c, feed);
    try {
      const game = feed.game();
      const draw = feed.admit(game);
      const state = readState(this.services, game);
      return c.json({ ...polledPatch(draw(state, true), has), thinking: this.#thinking(state) });
    } catch (error) {
      if (error instanceof UserError) return c.json({ refused: error.message });
      throw error;
    }
  }

  #thinking({ latest }: LiveState): Record<number, string> {
    const pending = latest?.moves.filter(isThinking) ?? [];
    return Object.fromEntries(pending.map((move) => [move.id, thinkingTail(this.services, move)]));
  }

  /** Hono's `streamSSE` is not used: it passes each event through two more streams, for every open page. */
  #stream(c: WebContext, feed: Feed): Response {
    // The first ping shows the page that nothing on the way holds small events back.
    const page: Page = { due: new Set(['game', 'thinking', 'ping']), isGone: false, wake: () => {} };
    const events = this.#follow(feed, page);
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
  async *#follow(feed: Feed, page: Page): AsyncGenerator<string, void> {
    let leave = (): void => {};
    try {
      const game = feed.game();
      let draw = feed.admit(game);
      const room = this.#rooms.get(game.id) ?? { pages: new Set() };
      this.#rooms.set(game.id, room);
      room.pages.add(page);
      leave = () => {
        room.pages.delete(page);
        if (room.pages.size === 0 && this.#rooms.get(game.id) === room) this.#rooms.delete(game.id);
      };
      const patcher = new Patcher();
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
        if (due.has('game')) draw = feed.admit(state.overview.game);
        let text = '';
        if (due.has('game') || due.has('turn')) text += event('patch', patcher.patch(draw(state, due.has('game'))));
        if (due.has('thinking')) {
          room.thinking ??= this.#thinking(state);
          text += event('thinking', patcher.thinking(room.thinking));
        }
        if (due.has('ping')) text += event('ping', '0');
        if (text) yield text;
      }
    } catch (error) {
      if (error instanceof UserError) yield event('refused', JSON.stringify(error.message));
      else feed.onError(error);
    } finally {
      leave();
    }
  }
}

/** Marks a room's pages as behind. They are woken on the next tick, since changes often come in runs. */
function mark(room: Room, what: Due): void {
  for (const page of room.pages) page.due.add(what);
  room.waking ??= setImmediate(() => {
    room.waking = undefined;
    wake([...room.pages]);
  });
}

/** Wakes the pages in small batches: a batch's writes go out together, and other work runs between batches. */
function wake(pages: Page[]): void {
  for (const page of pages.slice(0, WAKE_BATCH_SIZE)) page.wake();
  if (pages.length > WAKE_BATCH_SIZE) setImmediate(wake, pages.slice(WAKE_BATCH_SIZE));
}
