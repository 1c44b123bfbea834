import { UserError } from '../../game/errors.ts';
import type { Page } from '../../game/pages/page.ts';
import { likelyUsage, PAGE_REMINDER, pagePrompt, readPageReply } from '../../game/pages/page-prompt.ts';
import type { Game } from '../../game/types.ts';
import type { SetupCall, SetupCalls } from '../calls/setup-calls.ts';
import { type Core, changeGame } from '../core.ts';
import { usePages } from './use-pages.ts';

function pageCall(page: Page, photo: () => Buffer): SetupCall<string | undefined, string> {
  return {
    purpose: 'page',
    likely: likelyUsage(page),
    prompt: pagePrompt(page),
    photo,
    options: { effort: 'low' },
    read: readPageReply,
    reminder: (text) => (text === undefined ? PAGE_REMINDER : undefined),
    conclude(text) {
      if (text === undefined)
        throw new UserError('The model did not answer with a copy. Try again, or type the text in.');
      // An empty copy must not wipe out words that were read offline.
      return text || (page.kind === 'page' && page.need !== 'scan' ? page.offline : '');
    },
    problems: {
      refusal: 'The model declined to copy it. Try again, or type the text in.',
      'cut-off': "The model's copy was cut short. Try again, or photograph it in halves.",
    },
  };
}

/** Has a model read pages, all at once. Each is stored as it comes, so a restart loses only calls that were under way. */
export class PageReader {
  constructor(
    private readonly core: Core,
    private readonly setupCalls: SetupCalls,
  ) {}

  /** The ids of the game's pages that are being read. */
  pending(gameId: number): number[] {
    return this.setupCalls.underWay('page', gameId).map(({ id }) => id);
  }

  start(game: Game, pages: Page[]): void {
    const { store, events } = this.core;
    const pending = this.pending(game.id);
    const calls = pages
      .filter(({ id }) => !pending.includes(id))
      .map((page) => [page.id, pageCall(page, () => store.pages.jpeg(page.id) ?? Buffer.alloc(0))] as const);
    this.setupCalls.start(game, new Map(calls), (id, outcome) =>
      this.change(game.id, () =>
        'problem' in outcome ? store.pages.setFailure(id, outcome.problem) : store.pages.setText(id, outcome.result),
      ),
    );
    events.emit('changed', game.id, 'game');
  }

  abort(pageIds: number[]): void {
    for (const { id, task } of this.setupCalls.underWay('page')) if (pageIds.includes(id)) task.cancel();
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

  cancel(gameId: number): void {
    this.change(gameId, () => this.abortAll(gameId));
  }
}
