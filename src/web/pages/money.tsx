// What a turn will cost, and what is left of the day's budget.

import { describeToday, describeTurnCost } from '../../game/money.ts';
import { plural } from '../../game/text.ts';
import { describeSpending } from '../../game/turn/summary.ts';
import { Term, Warning } from '../components/prose.tsx';
import type { LiveState } from '../live/live.ts';
import { memoize, type Part, partsOf } from '../live/regions.ts';
import type { Html } from '../render.ts';
import type { WebTable } from '../table.ts';

/** The warning is shown between turns, which is when the table can act on it. */
export const budgetParts = memoize(({ overview }: LiveState, { services }: WebTable): Part[] => {
  const warning = overview.turn?.status === 'running' ? '' : services.money.outlook(overview).warning;
  return partsOf({ 'budget-warning': warning && <Warning text={warning} /> });
});

export function SpendingCard({ table, state }: { table: WebTable; state: LiveState }): Html {
  const { overview, latest } = state;
  if (overview.game.demo) return <p class="empty">The demo costs nothing.</p>;
  const outlook = table.services.money.outlook(overview);
  const total = table.services.games.spending(overview.game);
  return (
    <dl class="card">
      {outlook.cost && <Term name="Estimate" text={describeTurnCost(outlook.cost)} />}
      <Term name="Today" text={describeToday(outlook)} />
      {total.calls > 0 && <Term name={`Whole game, ${plural(total.calls, 'call')}`} text={describeSpending(total)} />}
      {latest && <Term name={`Turn ${latest.turn.number}`} text={describeSpending(latest.spending)} />}
    </dl>
  );
}
