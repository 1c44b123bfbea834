import { UserError } from '../../game/errors.ts';
import type { Page } from '../../game/pages/page.ts';
import { likelyUsage, PAGE_REMINDER, pagePrompt, readPageReply } from '../../game/pages/page-prompt.ts';
import type { Game } from '../../game/types.ts';
import type { SetupCall } from '../calls/setup-calls.ts';
import { Service } from '../service.ts';
import { usePages } from './use-pages.ts';

function pageCall(page: Page, photo: () => Buffer): SetupCall<string | undefined, string> {
  return {
    purpose: 'page',
    id: page.id,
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
export class PageReader extends Service<'setupCalls'> {
  /** The ids of the game's pages that are being read. */
  pending(gameId: number): number[] {
    return this.services.setupCalls.underWay('page', gameId).map(({ id }) => id);
  }

  start(game: Game, pages: Page[]): void {
    const pending = this.pending(game.id);
    const calls = pages
      .filter(({ id }) => !pending.includes(id))
      .map((page) => pageCall(page, () => this.store.pages.jpeg(page.id) ?? Buffer.alloc(0)));
    this.services.setupCalls.start(game, calls, (id, outcome) =>
      this.change(game.id, () =>
        'problem' in outcome
          ? this.store.pages.update(id, { failure: outcome.problem })
          : this.store.pages.setText(id, outcome.result),
      ),
    );
    this.announce(game.id);
  }

  /** Ends the reading of one page, or of all the game's. */
  abort(gameId: number, pageId?: number): void {
    for (const { id, task } of this.services.setupCalls.underWay('page', gameId))
      if (id === (pageId ?? id)) task.cancel();
  }

  /** Stores a change to the pages. Their text goes into the rules once none is being read. */
  change(gameId: number, work: () => void): void {
    this.changeGame(gameId, () => {
      work();
      if (this.pending(gameId).length === 0) usePages(this.store, gameId);
    });
  }

  cancel(gameId: number): void {
    this.change(gameId, () => this.abort(gameId));
  }
}
