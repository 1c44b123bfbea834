import { UserError } from '../../game/errors.ts';
import type { Game, Spending, Usage } from '../../game/types.ts';
import type { Job, Session } from '../../models/pool/pool.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';
import type { Core } from '../core.ts';
import { type Budget, requireAffordable } from './budget.ts';

/** Calls are stored by turn, and these belong to none. */
const NO_TURN = 0;

/** Model calls that help a manager set a game up, such as reading a page. They are queued and paid for as a turn's are. */
export class SetupCalls {
  constructor(
    private readonly core: Core,
    private readonly budget: Budget,
  ) {}

  /** The game's model, or else any that is set up. Never an outside agent, and none for the demo. */
  modelFor(game: Pick<Game, 'demo' | 'settings'>): string | undefined {
    const { models } = this.core;
    const candidates = game.demo ? [] : [models.choose(game.settings.model), ...models.all];
    return candidates.find((id) => !isAgent(id) && !models.lacks(id));
  }

  /** Who may be sent the rules: that model, and then its fallback. Empty if there is none. */
  recipients(game: Game): string[] {
    const model = this.modelFor(game);
    const fallback = model && this.core.models.fallbackFor(model);
    return [model, fallback].flatMap((id) => id ?? []);
  }

  /** What calls that use this much in all would take out of the budget. */
  estimate(model: string, usage: Usage): Pick<Spending, 'usd' | 'guessedCalls'> {
    const { models } = this.core;
    return { usd: models.budgetFor(model, usage), guessedCalls: models.priceAdvice(model) ? 1 : 0 };
  }

  /** Refuses work that no model could do, or that the budget does not cover. Returns the model that will be asked. */
  requireReady(game: Game): string {
    const model = this.modelFor(game);
    if (!model) {
      const lacking = game.demo ? '' : (this.core.models.lacks(this.core.models.choose()) ?? '');
      throw new UserError(`That needs a model, and the host has set none up. ${lacking}`.trim(), 'unavailable');
    }
    this.budget.require([model]);
    return model;
  }

  /** Why the game's calls are waiting for the provider, and about how long. Empty if they are not. */
  delayOf(game: Game): string {
    return this.core.models.delayOf(game.id);
  }

  /** Holds one conversation, with the pool's queue, clocks, retries and fallback. It rejects with a `ModelFault`. */
  converse<T>(game: Game, job: Omit<Job, 'gameId' | 'onSend'>, talk: (session: Session) => Promise<T>): Promise<T> {
    const onSend: Job['onSend'] = () => (call) =>
      this.budget.record(call, { gameId: game.id, turnId: NO_TURN, moveId: null });
    const onDelay = (): boolean => job.signal.aborted || this.core.events.emit('changed', game.id, 'game');
    return this.core.models.converse({ ...job, gameId: game.id, onSend, onDelay }, (session) => {
      requireAffordable(this.core, job.model, session.model);
      return talk(session);
    });
  }
}
