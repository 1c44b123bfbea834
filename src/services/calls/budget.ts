import type { Account } from '../../db/calls/calls.ts';
import { UserError } from '../../game/errors.ts';
import { mean, sum } from '../../game/lists.ts';
import { describeUsedUp, dollars, largerBudget, type Today } from '../../game/money.ts';
import type { Call, Usage } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import type { Core } from '../core.ts';

/** What a call can be for, and how a refusal names the calls of that kind that are under way. */
const PURPOSES = {
  piece: 'the pieces that are thinking now',
  'roll-call': 'the pieces that are thinking now',
  'warm-up': 'the pieces that are thinking now',
  page: 'the pages that are being read now',
  draft: 'the draft that is being written now',
};

/** A call that has yet to be made. */
export interface PlannedCall {
  purpose: keyof typeof PURPOSES;
  model: string;
  likely: Usage;
}

/** Money that is set aside for one planned call, until `free` is called. */
export interface Reservation extends PlannedCall {
  usd: number;
  free(): void;
}

/** How wordy a model is goes by this many of its latest answers. */
const RECENT_ANSWERS = 32;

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

/** The day's spending, with what the calls that are under way are likely to add to it. */
export class Budget {
  readonly #reservations = new Set<Reservation>();
  /** The output tokens of the latest answers, by purpose and model. A long draft says nothing of a piece's length. */
  readonly #outputs = new Map<string, number[]>();

  constructor(private readonly core: Core) {
    this.#write(() => core.store.calls.endInterrupted());
  }

  get reservedUsd(): number {
    return sum([...this.#reservations].map(({ usd }) => usd));
  }

  /** A model that has lately written more than was expected is taken to do so again. */
  #likelyUsd({ purpose, model, likely }: PlannedCall): number {
    const recent = this.#outputs.get(`${purpose} ${model}`) ?? [0];
    const output = Math.max(likely.output, Math.round(mean(recent)));
    return this.core.models.budgetFor(model, { ...likely, output });
  }

  #advice(moreUsd = 0): string {
    const { spent, budget } = today(this.core);
    return this.core.howToRaiseBudget(largerBudget({ spent: spent + moreUsd, budget }));
  }

  /** Refuses a paid model once the budget has been spent, whatever is reserved. */
  requireUnspent(model: string): void {
    if (!isPaid(this.core, model) || !isUsedUp(this.core)) return;
    throw new UserError(`${describeUsedUp(today(this.core))} ${this.#advice()} Then try again.`, 'unavailable');
  }

  /** Refuses work for these models, unless they are all free or some of the budget is neither spent nor reserved. */
  requireSome(models: string[]): void {
    const paid = [...new Set(models)].find((model) => isPaid(this.core, model));
    if (paid === undefined) return;
    this.requireUnspent(paid);
    const { spent, budget } = today(this.core);
    const holder = [...this.#reservations].find(({ usd }) => usd > 0);
    if (!holder || spent + this.reservedUsd < budget) return;
    throw new UserError(
      `Today's model budget of ${dollars(budget)} may be used up by ${PURPOSES[holder.purpose]}. Try again when the model has answered. ${this.#advice()}`,
      'unavailable',
    );
  }

  /** Refuses these calls together, unless some of the budget would still be left when the last one starts. */
  requireEnough(calls: PlannedCall[]): void {
    this.requireSome(calls.map(({ model }) => model));
    const costs = calls.map((call) => this.#likelyUsd(call));
    const [{ spent, budget }, reserved, usd] = [today(this.core), this.reservedUsd, sum(costs)];
    const left = budget - spent - reserved;
    if (usd === 0 || sum(costs.slice(0, -1)) < left) return;
    throw new UserError(
      `That would cost about ${dollars(usd)}, and today's model budget of ${dollars(budget)} has ${dollars(left)} left, so nothing was sent. ${this.#advice(reserved + usd)} Then try again.`,
      'unavailable',
    );
  }

  reserve(call: PlannedCall): Reservation {
    const free = (): void => void this.#reservations.delete(reservation);
    const reservation = { ...call, usd: this.#likelyUsd(call), free };
    this.#reservations.add(reservation);
    return reservation;
  }

  /** Prices a reservation for the fallback. A free model plays on a spent budget, so a paid one must not stand in then. */
  passToFallback(reservation: Reservation, fallback: string): void {
    const { spent, budget } = today(this.core);
    const { model } = reservation;
    if (!isPaid(this.core, model) && isPaid(this.core, fallback) && spent + this.reservedUsd >= budget) {
      throw new ModelFault('credit', `${model} is down, and today's budget has nothing left for ${fallback}.`, {
        fix: this.#advice().replace(/\.$/, ''),
        retry: 'after-fix',
      });
    }
    reservation.usd = this.#likelyUsd({ ...reservation, model: fallback });
  }

  /** Records a request before it is sent, so that a crash cannot hide it. Returns what records its real cost. */
  record({ purpose, likely, usd }: Reservation, model: string, account: Account): (call: Call) => void {
    const { store, models } = this.core;
    const id = this.#write(() => store.calls.begin({ ...account, model, usd }));
    return (call) => {
      const isReported = call.input + call.cacheRead + call.cacheWrite + call.output > 0;
      const key = `${purpose} ${model}`;
      if (isReported && call.outcome === 'answered')
        this.#outputs.set(key, [...(this.#outputs.get(key) ?? []), call.output].slice(-RECENT_ANSWERS));
      const budgetUsd = call.usd ?? models.budgetFor(model, isReported ? call : likely);
      this.#write(() => store.calls.end(id, { ...call, ...account }, budgetUsd));
    };
  }

  /** A full disk must not stop a call, or lose its answer. */
  #write<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (err) {
      this.core.log.error({ err }, "A call's cost could not be stored");
      return undefined;
    }
  }
}
