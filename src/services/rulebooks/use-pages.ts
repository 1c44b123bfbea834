// Keeps the rules and the layout of their pages in step.
import type { PageSet } from '../../db/games/pages.ts';
import type { Store } from '../../db/store.ts';
import { LIMITS } from '../../game/limits.ts';
import { assemble, type FoundLayout, findSlots } from '../../game/pages/layout.ts';
import { putPages } from '../../game/pages/placing.ts';
import { keepHouseRules } from '../../game/rules/house-rules.ts';
import type { RulesSource } from '../../game/rules/version.ts';
import { countCharacters } from '../../game/text.ts';
import { currentRules, storeRules } from './versions.ts';

/** A game's pages, as they stand in its rules now. */
export interface PagesInRules extends PageSet {
  gameId: number;
  layout: FoundLayout;
  rules: string;
}

export function findPages(store: Store, gameId: number): PagesInRules | undefined {
  const set = store.pages.get(gameId);
  if (!set) return undefined;
  const rules = currentRules(store, gameId);
  return { ...set, gameId, rules, layout: findSlots(set.layout, rules) };
}

/** The rules as they would be with this layout. */
export function rulesWith({ layout: old, rules }: PagesInRules, layout: FoundLayout): string {
  const body = assemble(layout);
  return body === assemble(old) ? rules : keepHouseRules(body, rules);
}

export function fits(set: PagesInRules, layout: FoundLayout): boolean {
  return countCharacters(rulesWith(set, layout)) <= LIMITS.rules;
}

/** Stores a layout, and the rules that it makes. Call it inside a transaction. */
export function storeLayout(store: Store, set: PagesInRules, layout: FoundLayout, source: RulesSource = 'pages'): void {
  storeRules(store, set.gameId, rulesWith(set, layout), source);
  store.pages.save({ ...set, layout });
}

/** Puts what has been read in the rules, but over nothing that the manager wrote. Call it inside a transaction. */
export function usePages(store: Store, gameId: number): void {
  const set = findPages(store, gameId);
  const layout = set && putPages(set.layout, set.pages, ['due']);
  if (layout && fits(set, layout)) storeLayout(store, set, layout);
}
