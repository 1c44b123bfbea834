// When the text of a rulebook's pages goes into the game's rules.
import type { PageSet } from '../../db/games/pages.ts';
import type { Store } from '../../db/store.ts';
import { LIMITS } from '../../game/limits.ts';
import { assemble, type Page, replaceInRules } from '../../game/pages/page.ts';
import type { RulebookView } from '../../game/pages/progress.ts';
import { countCharacters } from '../../game/text.ts';

type Stored = PageSet & { pages: Page[] };

export function currentRules(store: Store, gameId: number): string {
  return store.games.rules(store.games.get(gameId)?.rulebookId ?? 0);
}

/** The rules as they would be with the pages' text in them, and what speaks against that. */
export function planUse(set: Stored, current: string): { use: RulebookView['use']; text: string; rules: string } {
  const text = assemble(set.layout, set.pages);
  const merged = replaceInRules(current, set.standsFor, text);
  const plan = { text, rules: merged ?? text };
  if (countCharacters(plan.rules) > LIMITS.rules) return { ...plan, use: 'too-long' };
  if (merged === undefined) return { ...plan, use: 'edited' };
  // Half of a scan does not replace rules that are whole.
  const isWhole = set.isUsed || set.pages.every((page) => page.text !== null);
  return { ...plan, use: isWhole && text ? 'used' : 'waiting' };
}

/** Call it inside a transaction. Unless `forced`, it overwrites nothing that the manager has written. */
export function usePages(store: Store, gameId: number, forced = false): void {
  const set = store.pages.get(gameId);
  if (!set) return;
  const current = currentRules(store, gameId);
  const { use, text, rules } = planUse(set, current);
  if (use !== 'used' && !forced) return;
  if (rules !== current) store.games.addRules(gameId, rules);
  store.pages.save(gameId, { ...set, standsFor: text, isUsed: true });
}
