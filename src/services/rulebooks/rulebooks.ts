import { openRulebook, type Rulebook } from '../../documents/rulebook/rulebook.ts';
import { UserError } from '../../game/errors.ts';
import { type PageVerb, REREAD_WARNING } from '../../game/pages/actions.ts';
import type { FoundLayout } from '../../game/pages/layout.ts';
import { likelyUsage } from '../../game/pages/page-prompt.ts';
import { onlyAddedPages, putPage, putPages, removePage, sharesRules, swapPages } from '../../game/pages/placing.ts';
import { allUnread, type PageView, type RulebookView, toRead } from '../../game/pages/progress.ts';
import type { RulesSource } from '../../game/rules/version.ts';
import { DEFAULT_SETTINGS } from '../../game/settings.ts';
import { cleanText, optionalText } from '../../game/text.ts';
import type { Game } from '../../game/types.ts';
import { isPhoto, preparePhoto } from '../../photos/photo.ts';
import { type Actor, requireEditor, requireManager } from '../people/actor.ts';
import { Service } from '../service.ts';
import { showPages, useOf } from './show-pages.ts';
import { takeRulebook } from './take-rulebook.ts';
import { findPages, fits, type PagesInRules, rulesWith, storeLayout } from './use-pages.ts';
import { currentRules, type Saved, storeStopped, Versions } from './versions.ts';

/** Small print needs this many pixels, even where the host sends smaller photos of the board. */
const LEAST_EDGE = 1568;

function pageGone(): UserError {
  return new UserError('That page has been removed or replaced. Look at the pages again.', 'missing');
}

/**
 * Takes a game's rules from files. `open` and `give` work offline, and nothing goes to a model until `read`.
 * `game/pages/progress.ts` puts a `view` into words.
 */
export class Rulebooks extends Service<'access' | 'pageReader' | 'setupCalls'> {
  readonly versions = new Versions(this.services);

  /** How many pixels long a page is when it goes to a model. */
  get edge(): number {
    return Math.max(LEAST_EDGE, this.core.photoEdge);
  }

  /** Whether there is a model to read pages with, for this game or for a new one. */
  canRead(game?: Game): boolean {
    return this.services.setupCalls.modelFor(game ?? { demo: false, settings: DEFAULT_SETTINGS }) !== undefined;
  }

  /** Stores nothing, so a bad file can be refused before its game is made. `rules` is empty for photos or a scan. */
  open(files: (() => Promise<Buffer>)[], game?: Game): Promise<Rulebook> {
    const { edge } = this;
    const toJpeg = async (bytes: Buffer): Promise<Buffer> => (await preparePhoto(bytes, edge)).jpeg;
    if (this.canRead(game)) return openRulebook(files, { edge, isPhoto, toJpeg });
    const refusingPhotos = files.map((load) => async () => {
      const bytes = await load();
      if (!isPhoto(bytes)) return bytes;
      throw new UserError(
        'That is a photo, and this game has no model to read it with. Type the rules in, or send them as text, PDF or Word.',
      );
    });
    return openRulebook(refusingPhotos);
  }

  /** Puts an opened rulebook in the game, as `takeRulebook` says. Returns the receipt, without the offer to read. */
  give(actor: Actor, rulebook: Rulebook, typed = ''): string {
    const { game } = this.services.access.refresh(actor);
    requireEditor({ ...actor, game });
    // A form comes filled with the current rules, so typed text that still equals them is dropped.
    const words = cleanText(typed) === currentRules(this.store, game.id) ? '' : cleanText(typed);
    return this.changeGame(game.id, () => {
      const receipt = takeRulebook(this.store, game.id, rulebook, words);
      if (rulebook.rules) this.services.pageReader.abort(game.id);
      return receipt;
    });
  }

  /** Undefined if the game's rules have no pages for a model to read. Only the manager may be shown this. */
  view(game: Game): RulebookView | undefined {
    const set = findPages(this.store, game.id);
    if (!set) return undefined;
    const model = this.services.setupCalls.modelFor(game);
    const pending = this.services.pageReader.pending(game.id);
    return {
      receipt: set.receipt,
      pages: showPages(set, pending).map((page) => ({
        ...page,
        ...(model ? this.services.setupCalls.estimate(model, likelyUsage(page)) : { usd: 0 }),
      })),
      readers: this.services.setupCalls.recipients(game),
      isReading: pending.length > 0,
      delay: this.services.setupCalls.delayOf(game),
      use: useOf(set),
      sharesRules: sharesRules(set.layout),
    };
  }

  page(actor: Actor, pageId: number): PageView {
    requireManager(actor, "see the rulebook's pages");
    const page = this.view(actor.game)?.pages.find(({ id }) => id === pageId);
    if (!page) throw pageGone();
    return page;
  }

  jpeg(actor: Actor, pageId: number): Buffer {
    const jpeg = this.store.pages.jpeg(this.page(actor, pageId).id);
    if (!jpeg) throw pageGone();
    return jpeg;
  }

  /** Does what a button of `game/pages/actions.ts` says, to one page or to all of them. */
  act(actor: Actor, verb: PageVerb, pageId?: number): void {
    if (verb === 'read') this.read(actor, pageId);
    else if (verb === 'read-all') this.#start(actor, allUnread);
    else if (verb === 'earlier' || verb === 'later') this.move(actor, pageId ?? 0, verb === 'earlier' ? -1 : 1);
    else this[verb](actor, pageId ?? 0);
  }

  /** Starts on every page that needs reading, or on one that nobody has corrected. It returns at once; see `finished`. */
  read(actor: Actor, pageId?: number): void {
    const page = pageId === undefined ? undefined : this.page(actor, pageId);
    if (page?.isCorrected) throw new UserError(`${REREAD_WARNING} To go ahead, open the page anew.`, 'conflict');
    this.#start(actor, page ? () => [page] : toRead);
  }

  /** Starts on one page, whose corrections the manager has agreed to give up once the new reading has come. */
  reread(actor: Actor, pageId: number): void {
    const page = this.page(actor, pageId);
    this.#start(actor, () => [page]);
    // Edits that were made in the rules become the page's own text, so that the reading may replace them.
    this.#change(actor, ({ layout }) => {
      if (page.text !== null) this.store.pages.setText(page.id, page.text, page);
      return layout.map((part) =>
        typeof part !== 'string' && part.pageId === pageId ? { ...part, put: part.now } : part,
      );
    });
  }

  #start(actor: Actor, choose: (view: RulebookView) => PageView[]): void {
    requireEditor(actor, 'have pages read');
    const view = this.view(actor.game);
    if (!view) throw new UserError('There are no pages to read. Send the rulebook again.', 'missing');
    const pages = choose(view);
    if (pages.length > 0) this.services.pageReader.start(actor.game, pages);
  }

  /** Resolves once no page is being read. By then the text is in the rules, if the view's `use` is `used`. */
  async finished(game: Game): Promise<void> {
    const tasks = this.services.setupCalls.underWay('page', game.id).map(({ task }) => task.settled());
    if (tasks.length > 0) await Promise.all(tasks).then(() => this.finished(game));
  }

  /** The pages that have been read are kept. */
  cancel(actor: Actor): void {
    requireManager(actor, 'cancel the reading');
    this.services.pageReader.cancel(actor.game.id);
  }

  #find(actor: Actor): PagesInRules {
    requireEditor(actor);
    const set = findPages(this.store, actor.game.id);
    if (!set) throw pageGone();
    return set;
  }

  /** Stores the layout that `work` gives, and then any text that was waiting for this change. */
  #change(actor: Actor, work: (set: PagesInRules) => FoundLayout, source?: RulesSource): void {
    const set = this.#find(actor);
    this.services.pageReader.change(set.gameId, () => storeLayout(this.store, set, work(set), source));
  }

  /** `base` is the page's stamp when the typing began. If its text has changed since, the save is stopped. */
  correct(actor: Actor, pageId: number, typed: string, base?: number): Saved {
    const [set, page] = [this.#find(actor), this.page(actor, pageId)];
    const text = optionalText('rules', typed);
    const layout = putPage(set.layout, pageId, text);
    const keep = (): number => storeStopped(this.store, set.gameId, rulesWith(set, layout));
    if (base !== undefined && base !== page.stamp && text !== page.text)
      return { stoppedId: this.changeGame(set.gameId, keep) };
    this.services.pageReader.abort(actor.game.id, pageId);
    this.services.pageReader.change(set.gameId, () => {
      this.store.pages.setText(pageId, text, { isCorrected: true });
      if (fits(set, layout)) storeLayout(this.store, set, layout, 'correction');
      else keep();
    });
    return { base: this.page(actor, pageId).stamp };
  }

  /** Swaps a photo with the photo before it (-1) or after it (1). */
  move(actor: Actor, pageId: number, step: -1 | 1): void {
    this.#change(actor, ({ pages, layout }) => {
      const ids = pages.filter(({ kind }) => kind === 'photo').map(({ id }) => id);
      if (!ids.includes(pageId)) throw pageGone();
      const other = ids[ids.indexOf(pageId) + step];
      return other === undefined ? layout : swapPages(layout, pageId, other);
    });
  }

  /** Takes a photo out, with its text. A page of a file stays in the rules as it was read offline. */
  remove(actor: Actor, pageId: number): void {
    const page = this.page(actor, pageId);
    this.#change(actor, ({ layout }) => {
      this.services.pageReader.abort(actor.game.id, pageId);
      return removePage(layout, page);
    });
  }

  /** Puts every page's text in the rules, although some pages are not read, or their text there has been edited. */
  use(actor: Actor): void {
    this.#change(actor, ({ layout, pages }) => {
      if (!pages.some(({ text }) => text))
        throw new UserError('The pages have no text yet. Have them read, or type their text in.');
      return putPages(layout, pages, ['due', 'waiting', 'edited']);
    });
  }

  /** Makes the pages that were added the whole of the rules, but for the house rules. */
  replace(actor: Actor): void {
    const alone = ({ layout }: PagesInRules): FoundLayout => (sharesRules(layout) ? onlyAddedPages(layout) : layout);
    this.#change(actor, alone, 'pages-alone');
  }

  /** Forgets the pages. The rules stay as they are. */
  discard(actor: Actor): void {
    requireManager(actor, 'discard the pages');
    this.services.pageReader.abort(actor.game.id);
    this.changeGame(actor.game.id, () => this.store.pages.clear(actor.game.id));
  }

  /** Ends every reading, and puts the text that has been read so far into the rules. */
  stop(): void {
    for (const { task } of this.services.setupCalls.underWay('page'))
      if (!task.isOver) this.services.pageReader.cancel(task.gameId);
  }
}
