import { describeTooMany, openRulebook, type Rulebook } from '../../documents/rulebook/rulebook.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import type { NewPage } from '../../game/pages/page.ts';
import { likelyUsage } from '../../game/pages/page-prompt.ts';
import { allUnread, type PageView, type RulebookView, toRead } from '../../game/pages/progress.ts';
import { DEFAULT_SETTINGS } from '../../game/settings.ts';
import { cleanText, optionalText, plural, requiredText } from '../../game/text.ts';
import type { Game } from '../../game/types.ts';
import { isPhoto, preparePhoto } from '../../photos/photo.ts';
import type { SetupCalls } from '../calls/setup-calls.ts';
import { type Core, changeGame } from '../core.ts';
import type { Access } from '../people/access.ts';
import { type Actor, requireEditor, requireManager } from '../people/actor.ts';
import { PageReader } from './page-reader.ts';
import { currentRules, planUse, usePages } from './use-pages.ts';

/** Small print needs this many pixels, even where the host sends smaller photos of the board. */
const LEAST_EDGE = 1568;

function pageGone(): UserError {
  return new UserError('That page has been removed or replaced. Look at the pages again.', 'missing');
}

/**
 * Takes a game's rules from files. `open` and `give` work offline, and nothing goes to a model until `read`.
 * `game/pages/progress.ts` puts a `view` into words.
 */
export class Rulebooks {
  readonly #reader: PageReader;

  constructor(
    private readonly core: Core,
    private readonly access: Access,
    private readonly setupCalls: SetupCalls,
  ) {
    this.#reader = new PageReader(core, setupCalls);
  }

  /** How many pixels long a page is when it goes to a model. */
  get edge(): number {
    return Math.max(LEAST_EDGE, this.core.photoEdge);
  }

  /** Whether there is a model to read pages with, for this game or for a new one. */
  canRead(game?: Game): boolean {
    return this.setupCalls.modelFor(game ?? { demo: false, settings: DEFAULT_SETTINGS }) !== undefined;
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

  /**
   * What was read offline becomes the rules at once, followed by anything `typed`. Photos that follow photos are added
   * to them, since a camera takes one at a time. Returns the receipt, without the offer to read.
   */
  give(actor: Actor, rulebook: Rulebook, typed = ''): string {
    const { game } = this.access.refresh(actor);
    requireEditor({ ...actor, game });
    const { store } = this.core;
    const current = currentRules(store, game.id);
    // A form comes filled with the current rules, so typed text that still equals them is dropped.
    const words = cleanText(typed) === current ? '' : cleanText(typed);
    const fresh = [...new Set(rulebook.parts.filter((part) => typeof part !== 'string'))];
    const old = store.pages.get(game.id);
    const arePhotos = !rulebook.rules && [...fresh, ...(old?.pages ?? [])].every(({ kind }) => kind === 'photo');
    const earlier = old && arePhotos && current.includes(old.standsFor) ? old : undefined;
    const count = fresh.length + (earlier?.pages.length ?? 0);
    if (count > LIMITS.pages) throw new UserError(describeTooMany(count), 'too-large');
    const rules = optionalText('rules', [rulebook.rules || current, words].filter(Boolean).join('\n\n'));
    const receipt = rulebook.receipt || `Got ${plural(count, 'photographed page')}${earlier ? ' in all' : ''}.`;
    if (!earlier) this.#reader.abortAll(game.id);
    changeGame(this.core, game.id, () => {
      if (rules !== current) store.games.addRules(game.id, rules);
      if (!earlier) store.pages.clear(game.id);
      if (fresh.length === 0) return;
      const ids = new Map<NewPage, number>(fresh.map((page) => [page, store.pages.add(game.id, page)]));
      const layout = rulebook.parts.map((part) => (typeof part === 'string' ? part : (ids.get(part) ?? '')));
      const base = earlier ?? { layout: [], standsFor: rulebook.rules || current, isUsed: rulebook.rules !== '' };
      store.pages.save(game.id, { ...base, receipt, layout: [...base.layout, ...layout] });
    });
    return words ? `${receipt} What you typed was added after them.` : receipt;
  }

  /** Undefined if the game's rules have no pages for a model to read. Only the manager may be shown this. */
  view(game: Game): RulebookView | undefined {
    const { store } = this.core;
    const set = store.pages.get(game.id);
    if (!set) return undefined;
    const model = this.setupCalls.modelFor(game);
    const pending = this.#reader.pending(game.id);
    const sources = set.pages.map(({ kind, number }) => `${kind === 'picture' ? 'Picture' : 'Page'} ${number}`);
    // Pages from several files may share a number, and photos have none.
    const byPlace = new Set(sources).size < sources.length || set.pages.some(({ number }) => number === 0);
    const pages = set.pages.map((page, at): PageView => {
      const resting = page.text !== null ? 'read' : page.failure ? 'failed' : 'unread';
      return {
        ...page,
        label: (!byPlace && sources[at]) || `${page.kind === 'picture' ? 'Picture' : 'Page'} ${at + 1}`,
        state: pending.includes(page.id) ? 'reading' : resting,
        ...(model ? this.setupCalls.estimate(model, likelyUsage(page)) : { usd: 0 }),
      };
    });
    const { use, text } = planUse(set, currentRules(store, game.id));
    return {
      receipt: set.receipt,
      pages,
      readers: this.setupCalls.recipients(game),
      isReading: pending.length > 0,
      delay: this.setupCalls.delayOf(game),
      // A crash can come between a page being stored and its text being used.
      use: use === 'used' && text !== set.standsFor && pages.some((page) => page.text !== null) ? 'waiting' : use,
    };
  }

  page(actor: Actor, pageId: number): PageView {
    requireManager(actor, "see the rulebook's pages");
    const page = this.view(actor.game)?.pages.find(({ id }) => id === pageId);
    if (!page) throw pageGone();
    return page;
  }

  jpeg(actor: Actor, pageId: number): Buffer {
    const jpeg = this.core.store.pages.jpeg(this.page(actor, pageId).id);
    if (!jpeg) throw pageGone();
    return jpeg;
  }

  /** Starts on every page that needs reading, or on one page. It returns at once; see `finished`. */
  read(actor: Actor, pageId?: number): void {
    this.#start(actor, pageId === undefined ? toRead : () => [this.page(actor, pageId)]);
  }

  /** Starts on every page that is not read yet, even those that seem to need no model. */
  readAll(actor: Actor): void {
    this.#start(actor, allUnread);
  }

  #start(actor: Actor, choose: (view: RulebookView) => PageView[]): void {
    requireEditor(actor, 'have pages read');
    const view = this.view(actor.game);
    if (!view) throw new UserError('There are no pages to read. Send the rulebook again.', 'missing');
    const pages = choose(view);
    if (pages.length > 0) this.#reader.start(actor.game, pages);
  }

  /** Resolves once no page is being read. By then the text is in the rules, if the view's `use` is `used`. */
  finished(game: Game, onProgress?: (view: RulebookView) => void): Promise<RulebookView | undefined> {
    return new Promise((resolve) => {
      const check = (gameId: number): void => {
        if (gameId !== game.id) return;
        const view = this.view(game);
        if (view?.isReading) onProgress?.(view);
        else {
          this.core.events.off('changed', check);
          resolve(view);
        }
      };
      this.core.events.on('changed', check);
      check(game.id);
    });
  }

  /** The pages that have been read are kept. */
  cancel(actor: Actor): void {
    requireManager(actor, 'cancel the reading');
    this.#reader.change(actor.game.id, () => this.#reader.abortAll(actor.game.id));
  }

  correct(actor: Actor, pageId: number, typed: string): void {
    requireEditor(actor);
    const { id } = this.page(actor, pageId);
    const text = optionalText('rules', typed);
    this.#reader.abort([id]);
    this.#reader.change(actor.game.id, () => this.core.store.pages.setText(id, text));
  }

  /** Swaps a photo with the photo before it (-1) or after it (1). */
  move(actor: Actor, pageId: number, step: -1 | 1): void {
    requireEditor(actor);
    const { pages } = this.core.store;
    const set = pages.get(actor.game.id);
    const ids = set?.pages.filter(({ kind }) => kind === 'photo').map(({ id }) => id) ?? [];
    if (!set || !ids.includes(pageId)) throw pageGone();
    const other = ids[ids.indexOf(pageId) + step];
    if (other === undefined) return;
    const layout = set.layout.map((part) => (part === pageId ? other : part === other ? pageId : part));
    this.#reader.change(actor.game.id, () => pages.save(actor.game.id, { ...set, layout }));
  }

  /** Takes a photo out, with its text. Any other page stays in the rules as it was read offline. */
  remove(actor: Actor, pageId: number): void {
    requireEditor(actor);
    const { offline } = this.page(actor, pageId);
    const { pages } = this.core.store;
    const set = pages.get(actor.game.id);
    if (!set || set.pages.length === 1) {
      this.discard(actor);
      return;
    }
    this.#reader.abort([pageId]);
    this.#reader.change(actor.game.id, () => {
      pages.remove(pageId);
      pages.save(actor.game.id, { ...set, layout: set.layout.map((part) => (part === pageId ? offline : part)) });
    });
  }

  /** Puts the text in the rules although some pages are not read, or in place of rules that have been edited. */
  use(actor: Actor): void {
    requireEditor(actor);
    const { store } = this.core;
    const set = store.pages.get(actor.game.id);
    if (!set) throw pageGone();
    const { text, rules } = planUse(set, currentRules(store, actor.game.id));
    if (!text) throw new UserError('The pages have no text yet. Have them read, or type their text in.');
    requiredText('rules', rules);
    changeGame(this.core, actor.game.id, () => usePages(store, actor.game.id, true));
  }

  /** Forgets the pages. The rules stay as they are. */
  discard(actor: Actor): void {
    requireManager(actor, 'discard the pages');
    this.#reader.abortAll(actor.game.id);
    changeGame(this.core, actor.game.id, () => this.core.store.pages.clear(actor.game.id));
  }

  stop(): Promise<void> {
    return this.#reader.stop();
  }
}
