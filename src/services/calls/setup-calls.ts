import { APOLOGY, UserError } from '../../game/errors.ts';
import type { Prompt } from '../../game/prompt/prompt.ts';
import type { Game, Spending, Usage } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import { type ModelRequest, plainRequest } from '../../models/provider.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';
import { SharedPhoto } from '../../models/shared-photo.ts';
import { Service } from '../service.ts';
import type { Question } from './conversation.ts';
import type { Task } from './task.ts';
import { NO_TURN } from './uploads.ts';

/** One thing that a model is asked for the manager. Its replies are read as a `Reading`, which gives a `Result`. */
export interface SetupCall<Reading, Result> extends Pick<Question<Reading>, 'read' | 'reminder'> {
  purpose: 'page' | 'draft';
  /** The id of its page or its draft. */
  id: number;
  likely: Usage;
  prompt: Prompt;
  photo: (() => Buffer) | undefined;
  options: Pick<ModelRequest, 'effort' | 'json'>;
  /** It throws a `UserError` if the last reading is of no use. */
  conclude(reading: Reading): Result;
  /** What to say of these two faults, since the pool's words for them are about a piece and its move. */
  problems: Record<'refusal' | 'cut-off', string>;
}

export type SetupOutcome<Result> = { result: Result } | { problem: string };

/** Model calls that help a manager set a game up, such as reading a page. They are queued and paid for as a turn's are. */
export class SetupCalls extends Service<'calls'> {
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
    this.services.calls.budget.requireSome([model]);
    return model;
  }

  /** Why the game's calls are waiting for the provider, and about how long. Empty if they are not. */
  delayOf(game: Game): string {
    return this.core.models.delayOf(game.id);
  }

  /** The pages or the drafts that are being asked for, in one game or in all. */
  underWay(purpose: 'page' | 'draft', gameId?: number): { id: number; task: Task }[] {
    return this.services.calls
      .underWay(gameId)
      .flatMap((task) => (task.subject?.purpose === purpose ? { id: task.subject.id, task } : []));
  }

  /** Starts all of the calls, each as a task, or none if the budget is short. `save` hears of each that is not cancelled. */
  start<Reading, Result>(
    game: Game,
    calls: SetupCall<Reading, Result>[],
    save: (id: number, outcome: SetupOutcome<Result>) => void,
  ): void {
    const model = this.requireReady(game);
    this.services.calls.budget.requireEnough(calls.map((call) => ({ ...call, model })));
    const announce = (): void => this.announce(game.id);
    for (const call of calls) {
      const task = this.services.calls.begin({ gameId: game.id, subject: call, onDelay: announce });
      const work = this.#ask(task, model, call).then((outcome) => {
        task.signal.throwIfAborted();
        task.finish();
        try {
          save(call.id, outcome);
        } catch (error) {
          // The tables must still hear that the call is over.
          announce();
          throw error;
        }
      });
      task.track(work);
    }
  }

  async #ask<Reading, Result>(
    task: Task,
    model: string,
    call: SetupCall<Reading, Result>,
  ): Promise<SetupOutcome<Result>> {
    const { purpose, likely, prompt, photo, options, read, reminder } = call;
    const request = { ...plainRequest(prompt, photo ? [new SharedPhoto(NO_TURN, photo)] : []), ...options };
    try {
      const { reading } = await task.ask({ reservation: task.reserve({ purpose, model, likely }) }, (answerer) => {
        // The calls ahead in the queue may have cost more than was reserved for them.
        this.services.calls.budget.requireUnspent(answerer.model);
        return { request, read, reminder };
      });
      return { result: call.conclude(reading) };
    } catch (error) {
      task.signal.throwIfAborted();
      return { problem: this.#explain(error, call) };
    }
  }

  #explain(error: unknown, { purpose, problems }: Pick<SetupCall<unknown, unknown>, 'purpose' | 'problems'>): string {
    if (error instanceof UserError) return error.message;
    if (!(error instanceof ModelFault)) {
      this.core.log.error({ err: error }, `A call for a ${purpose} failed`);
      return APOLOGY;
    }
    if (error.kind === 'refusal' || error.kind === 'cut-off') return problems[error.kind];
    return error.advice.fix ? error.message : `${error.problem} Try again in a moment.`;
  }
}
