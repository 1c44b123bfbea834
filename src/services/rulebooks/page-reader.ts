import { APOLOGY, UserError } from '../../game/errors.ts';
import type { Page } from '../../game/pages/page.ts';
import { PAGE_REMINDER, pagePrompt, readPageReply } from '../../game/pages/page-prompt.ts';
import type { Game } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import { type ModelRequest, plainRequest } from '../../models/provider.ts';
import { SharedPhoto } from '../../models/shared-photo.ts';
import type { SetupCalls } from '../calls/setup-calls.ts';
import { type Core, changeGame } from '../core.ts';
import { usePages } from './use-pages.ts';

interface Call {
  gameId: number;
  controller: AbortController;
}

/** Has a model read pages, all at once. Each is stored as it comes, so a restart loses only calls that were under way. */
export class PageReader {
  /** By page id. */
  readonly #calls = new Map<number, Call>();
  readonly #work = new Set<Promise<void>>();

  constructor(
    private readonly core: Core,
    private readonly setupCalls: SetupCalls,
  ) {
    core.events.on('changed', (gameId) => {
      if (this.pending(gameId).length > 0 && (core.store.games.get(gameId)?.ended ?? true)) this.abortAll(gameId);
    });
  }

  /** The ids of the game's pages that are being read. */
  pending(gameId: number): number[] {
    return [...this.#calls].filter(([, call]) => call.gameId === gameId).map(([id]) => id);
  }

  start(game: Game, pages: Page[]): void {
    const model = this.setupCalls.requireReady(game);
    for (const page of pages.filter(({ id }) => !this.#calls.has(id))) {
      const controller = new AbortController();
      this.#calls.set(page.id, { gameId: game.id, controller });
      const work: Promise<void> = this.#read(game, page, model, controller.signal)
        .catch((err: unknown) => {
          this.core.log.error({ err }, 'A page could not be stored');
          this.core.events.emit('changed', game.id, 'game');
        })
        .finally(() => this.#work.delete(work));
      this.#work.add(work);
    }
    this.core.events.emit('changed', game.id, 'game');
  }

  abort(pageIds: number[]): void {
    for (const id of pageIds) {
      this.#calls.get(id)?.controller.abort();
      this.#calls.delete(id);
    }
  }

  abortAll(gameId: number): void {
    this.abort(this.pending(gameId));
  }

  /** Stores a change to the pages. Their text goes into the rules once none is being read. */
  change(gameId: number, work: () => void): void {
    changeGame(this.core, gameId, () => {
      work();
      if (this.pending(gameId).length === 0) usePages(this.core.store, gameId);
    });
  }

  async stop(): Promise<void> {
    const gameIds = new Set([...this.#calls.values()].map(({ gameId }) => gameId));
    this.abort([...this.#calls.keys()]);
    await Promise.all(this.#work);
    for (const gameId of gameIds) this.change(gameId, () => {});
  }

  async #read(game: Game, page: Page, model: string, signal: AbortSignal): Promise<void> {
    const { pages } = this.core.store;
    const store = await this.#ask(game, page, model, signal).then(
      (text) => () => pages.setText(page.id, text),
      (error: unknown) => () => pages.setFailure(page.id, this.#explain(error)),
    );
    if (signal.aborted) return;
    this.#calls.delete(page.id);
    this.change(game.id, store);
  }

  async #ask(game: Game, page: Page, model: string, signal: AbortSignal): Promise<string> {
    const text = await this.setupCalls.converse(game, { model, signal }, async ({ ask }) => {
      // The pages ahead in the queue may have used the budget up.
      this.setupCalls.requireReady(game);
      const photo = new SharedPhoto(0, () => this.core.store.pages.jpeg(page.id) ?? Buffer.alloc(0));
      const request: ModelRequest = { ...plainRequest(pagePrompt(page), [photo]), effort: 'low' };
      const reply = await ask(request);
      const reminded = { ...request, rounds: [{ reply, response: PAGE_REMINDER }] };
      return readPageReply(reply.text) ?? readPageReply((await ask(reminded)).text);
    });
    if (text === undefined)
      throw new UserError('The model did not answer with a copy. Try again, or type the text in.');
    // An empty copy must not wipe out words that were read offline.
    return text || (page.kind === 'page' && page.need !== 'scan' ? page.offline : '');
  }

  #explain(error: unknown): string {
    if (error instanceof UserError) return error.message;
    if (!(error instanceof ModelFault)) {
      this.core.log.error({ err: error }, 'A page could not be read');
      return APOLOGY;
    }
    // The pool's words for these two are about a piece and its move.
    if (error.kind === 'refusal') return 'The model declined to copy it. Try again, or type the text in.';
    if (error.kind === 'cut-off') return "The model's copy was cut short. Try again, or photograph it in halves.";
    return error.message;
  }
}
