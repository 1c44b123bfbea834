import type { Store } from '../../db/store.ts';
import { UserError } from '../../game/errors.ts';
import { slotsIn } from '../../game/pages/layout.ts';
import { describeChange } from '../../game/rules/differences.ts';
import type { RulesSource, RulesVersion } from '../../game/rules/version.ts';
import { cleanText, optionalText, requiredText } from '../../game/text.ts';
import type { Game } from '../../game/types.ts';
import { type Actor, requireEditor, requireManager } from '../people/actor.ts';
import { Service } from '../service.ts';

const VERSIONS_PER_PAGE = 10;

/** One page of the versions, newest first. Pages count from 0. */
export interface VersionList {
  /** `change` says in one line what each changed. */
  versions: (RulesVersion & { isCurrent: boolean; change: string })[];
  page: number;
  hasOlder: boolean;
}

/** How a save went. `base` is what the next save of the same text begins from. */
export type Saved = { base: number; stoppedId?: undefined } | { stoppedId: number };

export function currentRules(store: Store, gameId: number): string {
  return store.games.currentVersion(gameId)?.text ?? '';
}

/** Adds a version, unless the text is in use already. Returns the id of the version that is then in use. */
export function storeRules(store: Store, gameId: number, text: string, source: RulesSource): number {
  const current = store.games.currentVersion(gameId);
  return current?.text === text ? current.id : store.games.addRules(gameId, optionalText('rules', text), source);
}

/** Keeps a text that cannot be put in use, so that it can be read and restored. Sent twice, it is kept once. */
export function storeStopped(store: Store, gameId: number, text: string): number {
  const newest = store.games.version(gameId, store.games.versionIds(gameId)[0] ?? 0);
  return newest?.source === 'stopped' && newest.text === text
    ? newest.id
    : store.games.addRules(gameId, text, 'stopped');
}

/** Every text that a game's rules have had. Only the manager sees them. */
export class Versions extends Service<'pageReader'> {
  /** Whether there is any text to see besides the one in use. */
  hasOthers(game: Game): boolean {
    return this.store.games.versionIds(game.id).some((id) => id !== game.rulebookId);
  }

  list(actor: Actor, page = 0): VersionList {
    requireManager(actor, 'see the versions of the rules');
    const { games } = this.store;
    const ids = games.versionIds(actor.game.id).slice(page * VERSIONS_PER_PAGE);
    const versions = ids.slice(0, VERSIONS_PER_PAGE).map((id) => {
      const version = this.find(actor, id);
      const change = describeChange(games.versionBefore(actor.game.id, id)?.text ?? '', version.text);
      return { ...version, isCurrent: id === actor.game.rulebookId, change };
    });
    return { versions, page, hasOlder: ids.length > VERSIONS_PER_PAGE };
  }

  find(actor: Actor, id: number): RulesVersion {
    requireManager(actor, 'see the versions of the rules');
    const version = this.store.games.version(actor.game.id, id);
    if (!version) throw new UserError('The rules have no such version. Choose one from their list.', 'missing');
    return version;
  }

  /**
   * Saves typed rules. `base` is the version that the typing began from: if the rules have changed since, the text is
   * kept as a stopped version, and the rules stay as they are. With no `base`, the text is always put in use.
   */
  save(actor: Actor, typed: string, base?: number): Saved {
    requireEditor(actor);
    const gameId = actor.game.id;
    const current = this.store.games.currentVersion(gameId);
    const began = base === undefined ? current : this.store.games.version(gameId, base);
    // A form comes back with the text that it showed, even if only the game's name was changed in it.
    if (began?.text === cleanText(typed)) return { base: began.id };
    const text = requiredText('rules', typed);
    const isStale = began?.text !== current?.text && text !== current?.text;
    return this.changeGame(gameId, () =>
      isStale
        ? { stoppedId: storeStopped(this.store, gameId, text) }
        : { base: storeRules(this.store, gameId, text, 'typed') },
    );
  }

  /** Puts a version's text in use again, with its pages, as a new version. Restoring twice is harmless. */
  restore(actor: Actor, id: number): void {
    requireEditor(actor, 'restore the rules');
    const { games, pages } = this.store;
    const gameId = actor.game.id;
    const [{ text, ...version }, current] = [this.find(actor, id), games.currentVersion(gameId)];
    // Photos were added to the rules, and so they stay with any text. A file's pages belong to its own text.
    const set = pages.get(gameId);
    const pageSetId = version.pageSetId ?? (set && slotsIn(set.layout).every(({ isAdded }) => isAdded) ? set.id : null);
    if (text === current?.text && pageSetId === current.pageSetId) return;
    // A game that was made from photos has no text until they are read.
    (version.pageSetId === null ? requiredText : optionalText)('rules', text);
    if (pageSetId !== current?.pageSetId) this.services.pageReader.abort(gameId);
    this.changeGame(gameId, () => {
      games.addRules(gameId, text, 'restored');
      pages.useSet(gameId, pageSetId);
    });
  }

  /** The version that a file or the pages have just replaced, for as long as no turn is played with the new text. */
  justReplaced(game: Game): RulesVersion | undefined {
    const { games, turns } = this.store;
    const current = games.currentVersion(game.id);
    if (current?.source !== 'file' && current?.source !== 'pages-alone') return undefined;
    const before = games.versionBefore(game.id, current.id);
    const isPlayed = turns.latest(game.id)?.rulebookId === current.id;
    return (before?.text || before?.pageSetId) && !isPlayed ? before : undefined;
  }
}
