import { UserError } from '../../game/errors.ts';
import { describeUsedUp, dollars, largerBudget, type Today } from '../../game/money.ts';
import type { Call, Move } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import type { Core } from '../core.ts';

export function today({ store, dailyBudgetUsd }: Core): Today {
  return { spent: store.calls.usdToday(), budget: store.calls.budgetToday() ?? dailyBudgetUsd };
}

/** Agents and the host's own servers are free, unless the host has named a price. */
export function isPaid({ models }: Core, model: string): boolean {
  return models.budgetFor(model, TYPICAL_USAGE) > 0;
}

export function isUsedUp(core: Core): boolean {
  const { spent, budget } = today(core);
  return spent >= budget;
}

/** A free model plays on a spent budget, so a paid fallback must not stand in for it then. */
export function requireAffordable(core: Core, wanted: string, standIn: string): void {
  if (standIn === wanted || isPaid(core, wanted) || !isPaid(core, standIn) || !isUsedUp(core)) return;
  throw new ModelFault('credit', `${wanted} is down, and today's budget has nothing left for ${standIn}.`, {
    fix: core.howToRaiseBudget(largerBudget(today(core))).replace(/\.$/, ''),
    retry: 'after-fix',
  });
}

/** The day's spending, with what the pieces that are still thinking are likely to add to it. */
export class Budget {
  readonly #reserved = new Map<number, number>();
  /** By model: the dearest answer since the start, so that a wordy model is reserved for as one. */
  readonly #dearestUsd = new Map<string, number>();

  constructor(private readonly core: Core) {}

  /** Refuses work for these models, unless they are all free or some of the budget is left. */
  require(models: string[]): void {
    if (![...new Set(models)].some((model) => isPaid(this.core, model))) return;
    const now = today(this.core);
    const advice = this.core.howToRaiseBudget(largerBudget(now));
    if (now.spent >= now.budget) throw new UserError(`${describeUsedUp(now)} ${advice} Then try again.`, 'unavailable');
    if ([...this.#reserved.values()].reduce((sum, usd) => sum + usd, now.spent) >= now.budget) {
      throw new UserError(
        `Today's model budget of ${dollars(now.budget)} may be used up by the pieces that are thinking now. Try again when they have answered. ${advice}`,
        'unavailable',
      );
    }
  }

  /** Sets aside what a piece's answer is likely to cost. Returns a function that frees the money again. */
  reserve({ id, piece: { model } }: Move, rules: string): () => void {
    const likely = this.core.models.budgetFor(model, {
      ...TYPICAL_USAGE,
      input: TYPICAL_USAGE.input + Math.ceil(rules.length / 4),
    });
    this.#reserved.set(id, Math.max(likely, this.#dearestUsd.get(model) ?? 0));
    return () => void this.#reserved.delete(id);
  }

  record(call: Call, place: { gameId: number; turnId: number; moveId: number | null }): void {
    const { store, models, log } = this.core;
    // A call that reported nothing is taken for a typical one.
    const usd =
      call.usd ?? models.budgetFor(call.model, call.input + call.cacheRead + call.output > 0 ? call : TYPICAL_USAGE);
    this.#dearestUsd.set(call.model, Math.max(usd, this.#dearestUsd.get(call.model) ?? 0));
    try {
      store.calls.add({ ...call, ...place }, usd);
    } catch (err) {
      log.error({ err }, "A call's cost could not be stored");
    }
  }
}
