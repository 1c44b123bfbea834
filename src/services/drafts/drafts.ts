import type { DraftRow } from '../../db/games/drafts.ts';
import { additionsOf, cautionsOf, decidesTurns, describeAdditions } from '../../game/draft/additions.ts';
import { changeDraft, type Draft, type DraftChanges } from '../../game/draft/draft.ts';
import { UserError } from '../../game/errors.ts';
import { isNeeded } from '../../game/pages/page.ts';
import { describeRecipients } from '../../game/pages/progress.ts';
import { withHouseRules } from '../../game/rules/house-rules.ts';
import { plural, requiredText } from '../../game/text.ts';
import type { Blueprint, Game } from '../../game/types.ts';
import type { Task } from '../calls/task.ts';
import { UNNAMED } from '../games/games.ts';
import { type Actor, requireEditor } from '../people/actor.ts';
import { insertType } from '../pieces/piece-types.ts';
import { Service } from '../service.ts';
import { insertSides } from '../sides/setup.ts';
import { draftCall, likelyUsage } from './ask-for-draft.ts';

export interface DraftOffer {
  /** A sentence that says who gets the rules, and about what that costs. */
  terms: string;
  /** A warning, if some of the rulebook's pages have not been read. Otherwise it is empty. */
  caveat: string;
}

export interface ReadyDraft {
  stage: 'ready';
  id: number;
  draft: Draft;
  /** The game that it would be added to. */
  base: Blueprint;
  /** Whether accepting it gives the game the draft's name. */
  namesGame: boolean;
  cautions: string[];
  /** What discarding it takes away, as a sentence. */
  discarding: string;
}

export type DraftState =
  | { stage: 'none' }
  | { stage: 'running'; id: number; delay: string }
  | { stage: 'failed'; id: number; problem: string }
  | ReadyDraft
  | { stage: 'accepted'; id: number; added: string };

export interface DraftRequest {
  /** Fetches a photo of the set-up. Without it, any that was kept earlier is used. */
  loadPhoto?: () => Promise<Buffer>;
  /** What this table calls a game that nobody has named. */
  standInName?: string;
}

const INTERRUPTED = 'Piecemind was stopped before the draft was finished. Draft again.';
const RULES_CHANGED = 'The rules have changed since this was drafted.';

/** A game's draft, from the offer to the manager's acceptance. Until then it is kept apart from the game. */
export class Drafts extends Service<'access' | 'games' | 'setupCalls' | 'setupPhotos'> {
  /** Undefined if the game has no rules or has ended, or if no model is set up. */
  offer(game: Game): DraftOffer | undefined {
    const model = this.services.setupCalls.modelFor(game);
    const base = this.services.games.blueprint(game);
    if (!model || !base.rules || game.ended) return undefined;
    // A photo is counted in, since one may come with the same tap.
    const { usd, guessedCalls } = this.services.setupCalls.estimate(model, likelyUsage(base, true));
    const price =
      usd > 0
        ? `It costs about $${Math.max(usd, 0.01).toFixed(2)}${guessedCalls ? ' (a guess)' : ''}.`
        : 'It has no listed price.';
    const unread = this.store.pages.get(game.id)?.pages.filter((page) => page.text === null && isNeeded(page)).length;
    const caveat = unread
      ? `The draft would miss what is only in pictures: ${plural(unread, 'page')} of the rulebook can still be read.`
      : '';
    const recipients = describeRecipients(this.services.setupCalls.recipients(game));
    return { terms: `${price} The rules and any photo go to ${recipients}.`, caveat };
  }

  /** The offer, or else a refusal that says why there is none. */
  requireOffer(actor: Actor): DraftOffer {
    requireEditor(actor, 'draft the pieces');
    this.services.setupCalls.requireReady(actor.game);
    const offer = this.offer(actor.game);
    if (!offer)
      throw new UserError('A draft is made from the rules, and this game has none yet. Add them first.', 'conflict');
    return offer;
  }

  state(game: Game): DraftState {
    const row = this.store.drafts.get(game.id);
    if (!row) return { stage: 'none' };
    const { id, draft, added } = row;
    if (added) return { stage: 'accepted', id, added };
    if (!draft) {
      return this.#task(game)
        ? { stage: 'running', id, delay: this.services.setupCalls.delayOf(game) }
        : { stage: 'failed', id, problem: row.problem || INTERRUPTED };
    }
    const base = this.services.games.blueprint(game);
    const cautions = [...(row.rulebookId === game.rulebookId ? [] : [RULES_CHANGED]), ...cautionsOf(draft, base)];
    const discarding = `The draft${this.#ownsPhoto(game, row) ? ' and its photo' : ''} will be gone. The rules stay.`;
    return { stage: 'ready', id, draft, base, cautions, discarding, namesGame: row.standInName === game.name };
  }

  /** Whether a draft is on its way, or waits to be accepted. */
  isOpen(game: Game): boolean {
    return ['running', 'ready'].includes(this.state(game).stage);
  }

  /** Asks the model, unless a draft is open already. It does not wait for the answer; `settled` does. */
  async start(asker: Actor, { loadPhoto, standInName }: DraftRequest = {}): Promise<void> {
    if (loadPhoto && !this.isOpen(asker.game)) {
      this.requireOffer(asker);
      await this.services.setupPhotos.keep(asker, loadPhoto);
    }
    const actor = this.services.access.refresh(asker);
    const { game } = actor;
    requireEditor(actor, 'draft the pieces');
    if (this.isOpen(game)) return;
    this.requireOffer(actor);
    const { drafts } = this.store;
    const isUnnamed = [UNNAMED, standInName].includes(game.name);
    this.changeGame(game.id, () => {
      const { id: gameId, rulebookId } = game;
      // The last request is replaced. The id is new, so that its buttons do not reach this one.
      const id = drafts.insert({ gameId, rulebookId, standInName: isUnnamed ? game.name : '' }, 'REPLACE');
      const call = draftCall(id, this.services.games.blueprint(game), drafts.setupPhoto(gameId));
      this.services.setupCalls.start(game, [call], (_, outcome) => {
        const changes =
          'problem' in outcome
            ? { problem: `${outcome.problem} The rules are as they were.` }
            : { draft: outcome.result };
        this.changeGame(gameId, () => drafts.update(id, changes));
      });
    });
  }

  #task(game: Game): Task | undefined {
    return this.services.setupCalls.underWay('draft', game.id)[0]?.task;
  }

  /** Resolves once no call for this game's draft is under way. `onDelay` hears of each change to its wait. */
  async settled(game: Game, onDelay?: (delay: string) => void): Promise<void> {
    let told = '';
    const look = (): void => {
      const delay = this.services.setupCalls.delayOf(game);
      if (delay !== told) onDelay?.(delay);
      told = delay;
    };
    this.core.events.on('changed', look);
    await this.#task(game)?.settled();
    this.core.events.off('changed', look);
  }

  /** The draft that a button or a form was made for. */
  ready(actor: Actor, draftId: number): ReadyDraft {
    requireEditor(actor, 'change the draft');
    const state = this.state(this.services.access.byId(actor.game.id));
    if (state.stage === 'ready' && state.id === draftId) return state;
    throw new UserError(
      'That draft has been accepted or discarded. Change the game itself, or draft again.',
      'conflict',
    );
  }

  change(actor: Actor, draftId: number, changes: DraftChanges): void {
    const draft = changeDraft(this.ready(actor, draftId).draft, changes);
    this.changeGame(actor.game.id, () => this.store.drafts.update(draftId, { draft }));
  }

  /** Makes any last changes, then adds all of the draft to the game, or none of it. Accepting twice is harmless. */
  accept(actor: Actor, draftId: number, changes?: DraftChanges): void {
    requireEditor(actor, 'accept the draft');
    const game = this.services.access.byId(actor.game.id);
    const state = this.state(game);
    if (state.stage === 'accepted' && state.id === draftId) return;
    if (changes) this.change(actor, draftId, changes);
    const { draft, base, namesGame } = this.ready(actor, draftId);
    const additions = additionsOf(draft, base);
    const rules = requiredText('rules', withHouseRules(base.rules, additions.houseRules));
    const takeTurns = decidesTurns(base) ? draft.takeTurns : game.settings.takeTurns;
    this.changeGame(game.id, () => {
      this.store.games.update(game.id, {
        name: (namesGame && draft.name) || game.name,
        settings: { ...game.settings, takeTurns },
      });
      if (rules !== base.rules) this.store.games.addRules(game.id, rules, 'house-rules');
      for (const type of additions.pieceTypes) insertType(this.store, game, type);
      insertSides(this.store, game, additions.sides);
      this.store.drafts.update(draftId, { added: describeAdditions(additions) });
    });
  }

  /** The set-up photo goes with a finished draft, unless the game has pieces that it can be the first turn of. */
  #ownsPhoto(game: Game, { draft }: DraftRow): boolean {
    return draft !== null && this.services.setupPhotos.has(game) && !this.services.setupPhotos.isPlayable(game);
  }

  /** Cancels the call if it is under way, and forgets the draft. */
  discard(actor: Actor, draftId: number): void {
    requireEditor(actor, 'discard the draft');
    const { drafts } = this.store;
    const row = drafts.get(actor.game.id);
    if (row?.id !== draftId || row.added) return;
    this.#task(actor.game)?.cancel();
    this.changeGame(row.gameId, () => {
      drafts.delete(draftId);
      if (this.#ownsPhoto(actor.game, row)) drafts.dropSetupPhoto(row.gameId);
    });
  }
}
