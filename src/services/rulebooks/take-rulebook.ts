// What an upload does to a game's rules and pages.
import type { Store } from '../../db/store.ts';
import { pagesIn, type Rulebook, tooManyPages } from '../../documents/rulebook/rulebook.ts';
import { LIMITS } from '../../game/limits.ts';
import { BREAK, type FoundLayout, findSlots } from '../../game/pages/layout.ts';
import { addPages } from '../../game/pages/placing.ts';
import { keepHouseRules } from '../../game/rules/house-rules.ts';
import { plural } from '../../game/text.ts';
import { findPages, type PagesInRules, storeLayout } from './use-pages.ts';
import { currentRules, storeRules } from './versions.ts';

/** Stores the rulebook's pages in a set, and lays the rulebook out. A page that is added has no text until it is read. */
function storePages(store: Store, setId: number, rulebook: Rulebook, isAdded: boolean): FoundLayout {
  const ids = new Map(pagesIn(rulebook.parts).map((page) => [page, store.pages.add(setId, page)]));
  return rulebook.parts.map((part) => {
    if (typeof part === 'string') return part;
    const put = isAdded ? '' : part.offline;
    return { pageId: ids.get(part) ?? 0, put, now: put, isAdded };
  });
}

/** Gives the rules that are in use an empty set of pages. */
function beginSet(store: Store, gameId: number): PagesInRules {
  const [id, rules] = [store.pages.addSet(gameId), currentRules(store, gameId)];
  store.pages.useSet(gameId, id);
  return { id, gameId, receipt: '', pages: [], rules, layout: findSlots([], rules) };
}

/** The pages that are replaced stay stored until the next file, so that this one can be taken back whole. */
function replaceRules(store: Store, gameId: number, rulebook: Rulebook, typed: string): string {
  const text = [rulebook.rules, typed].filter(Boolean).join(BREAK);
  const rules = keepHouseRules(text, currentRules(store, gameId));
  const receipt = rules === text ? rulebook.receipt : `${rulebook.receipt} The house rules were kept.`;
  store.pages.clear(gameId, store.pages.get(gameId)?.id);
  storeRules(store, gameId, rules, 'file');
  const set = beginSet(store, gameId);
  // The rules are a tidied copy of the pages' text, and that tidying is no edit.
  const layout = findSlots(storePages(store, set.id, rulebook, false), rules).map((part) =>
    typeof part === 'string' ? part : { ...part, put: part.now },
  );
  store.pages.save({ ...set, receipt, layout });
  return receipt;
}

function addToRules(store: Store, gameId: number, rulebook: Rulebook, typed: string): string {
  const set = findPages(store, gameId) ?? beginSet(store, gameId);
  const fresh = pagesIn(rulebook.parts).length;
  // A PDF's pages that need no model, and that nobody has had read, make way for photos.
  const spare = set.pages.filter(({ need, text }) => need === 'none' && text === null).map(({ id }) => id);
  const excess = set.pages.length + fresh - LIMITS.pages;
  if (excess > spare.length) throw tooManyPages(set.pages.length - spare.length + fresh);
  const dropped = excess > 0 ? spare.slice(-excess) : [];
  const kept = set.layout.map((part) => (typeof part !== 'string' && dropped.includes(part.pageId) ? part.now : part));
  const photos = fresh + set.pages.filter(({ kind }) => kind === 'photo').length;
  const got = rulebook.receipt || `Got ${plural(photos, 'photographed page')}${photos > fresh ? ' in all' : ''}.`;
  const receipt = set.rules ? `${got} The text will be added to the rules.` : got;
  const layout = addPages(kept, [...storePages(store, set.id, rulebook, true), BREAK, typed]);
  storeLayout(store, { ...set, receipt }, layout, 'typed');
  return receipt;
}

/**
 * A file that has text replaces the rules. Photos and scans have none yet, and are added to the rules. Anything `typed`
 * follows either. Returns the receipt. Call it inside a transaction.
 */
export function takeRulebook(store: Store, gameId: number, rulebook: Rulebook, typed: string): string {
  const receipt = (rulebook.rules ? replaceRules : addToRules)(store, gameId, rulebook, typed);
  return typed ? `${receipt} What you typed was added after them.` : receipt;
}
