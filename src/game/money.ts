// What a turn will cost and what is left of the day's budget, in words.
import { plural } from './text.ts';

/** In US dollars, over all games. */
export interface Today {
  spent: number;
  budget: number;
}

/** What a turn is likely to cost, in US dollars. Once a game's own turns are gone by, both ends are one figure. */
export interface TurnCost {
  least: number;
  most: number;
  /** How many pieces play a turn. Where sides take turns, it is their mean. */
  pieces: number;
  /** How many of the game's own turns the figure goes by. */
  turns: number;
  /** Some model is not in the price table. */
  guessed: boolean;
  /** Whether a spent budget stops the game. Free models play on, and then make the roll call too. */
  isLimited: boolean;
}

export interface Outlook {
  today: Today;
  /** Undefined while there is no piece, or no model, to play. */
  cost: TurnCost | undefined;
  /** For the whole table. It is empty until only a few turns are left. */
  warning: string;
}

const FEW_TURNS = 3;

export function dollars(usd: number): string {
  if (Number.isInteger(usd)) return `$${usd}`;
  return `$${usd < 0.01 ? usd.toLocaleString('en-US', { maximumSignificantDigits: 1 }) : usd.toFixed(2)}`;
}

function between(from: string, to: string): string {
  return from === to ? `about ${from}` : `${from} to ${to}`;
}

/** A turn may start while any of the budget is left, so the last one counts whole. */
function turnsLeft({ spent, budget }: Today, usd: number): number {
  return Math.max(0, Math.ceil((budget - spent) / usd));
}

export function describeRange({ least, most }: Pick<TurnCost, 'least' | 'most'>): string {
  return between(dollars(least), dollars(most));
}

export function describeTurnCost(cost: TurnCost): string {
  const turn = `A turn of ${plural(cost.pieces, 'piece')}`;
  if (cost.most === 0) return `${turn} takes nothing from the budget.`;
  const last = cost.turns > 1 ? `${cost.turns} turns` : 'turn';
  const basis = cost.turns > 0 ? `going by the last ${last}` : 'depending on how long they think';
  return `${turn} should cost ${describeRange(cost)}${cost.guessed ? ' (a guess)' : ''}, ${basis}.`;
}

/** Finishes a sentence about a budget, as in "enough for 15 to 50 turns". */
export function describeReach(today: Today, cost: TurnCost): string {
  const [fewest, most] = [turnsLeft(today, cost.most), turnsLeft(today, cost.least)];
  if (fewest > 500) return 'enough for over 500 turns';
  return `enough for ${between(String(fewest), String(most))} ${most === 1 ? 'turn' : 'turns'}`;
}

export function describeToday({ today, cost }: Pick<Outlook, 'today' | 'cost'>): string {
  const spent = `All games have spent ${dollars(today.spent)} of today's budget of ${dollars(today.budget)}`;
  return cost?.isLimited && today.spent < today.budget
    ? `${spent}, which leaves ${describeReach(today, cost)}.`
    : `${spent}.`;
}

/** A budget to suggest in place of one that is too small: a round sum, about twice as large. */
export function largerBudget({ spent, budget }: Today): number {
  return Math.max(10, Math.ceil((budget + Math.max(spent, budget)) / 10) * 10);
}

export function describeUsedUp({ budget }: Today): string {
  return `Today's model budget of ${dollars(budget)} is used up.`;
}

/** Empty unless the budget will soon stop this game, or has done so. */
export function describeShortage(today: Today, cost: TurnCost | undefined): string {
  if (!cost?.isLimited) return '';
  const left = turnsLeft(today, cost.most);
  if (left === 0) return describeUsedUp(today);
  const covers = cost.turns > 0 ? 'covers about' : 'may cover only';
  return left > FEW_TURNS ? '' : `Today's model budget ${covers} ${plural(left, 'more turn')}.`;
}
