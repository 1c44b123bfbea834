import { UserError } from '../../game/errors.ts';
import type { Call, Move } from '../../game/types.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import type { Core } from '../core.ts';

const ADVICE = 'The host can raise PIECEMIND_DAILY_BUDGET_USD and restart Piecemind';

/** The day's spending, with what the pieces that are still thinking are likely to add to it. */
export class Budget {
  readonly #reserved = new Map<number, number>();
  /** By model: the dearest answer since the start, so that a wordy model is reserved for as one. */
  readonly #dearestUsd = new Map<string, number>();

  constructor(private readonly core: Core) {}

  require(): void {
    const { store, dailyBudgetUsd } = this.core;
    const spent = store.calls.usdToday();
    const budget = `Today's model budget of $${dailyBudgetUsd}`;
    if (spent >= dailyBudgetUsd)
      throw new UserError(`${budget} is used up. ${ADVICE}; otherwise play goes on after midnight.`, 'unavailable');
    if ([...this.#reserved.values()].reduce((sum, usd) => sum + usd, spent) >= dailyBudgetUsd) {
      throw new UserError(
        `${budget} may be used up by the pieces that are thinking now. Try again when they have answered. ${ADVICE}.`,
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
