// What a turn will cost, and what is left of the day's budget.
import { describeToday, describeTurnCost } from '../../game/money.ts';
import { plural } from '../../game/text.ts';
import { describeSpending } from '../../game/turn/summary.ts';
import type { LiveState } from '../live/live.ts';
import { memoize, type Part, part } from '../live/regions.ts';
import type { Html } from '../render.ts';
import type { WebTable } from '../table.ts';

/** The warning is shown between turns, which is when the table can act on it. */
export const budgetParts = memoize(({ overview }: LiveState, { services }: WebTable): Part[] => {
  const warning = overview.turn?.status === 'running' ? '' : services.money.outlook(overview).warning;
  if (!warning) return [];
  return [
    part(
      'budget-warning',
      <p class="warning" data-announce={warning}>
        {warning}
      </p>,
    ),
  ];
});

export function SpendingCard({ table, state }: { table: WebTable; state: LiveState }): Html {
  const { overview, latest } = state;
  if (overview.game.demo) return <p class="empty">The demo costs nothing.</p>;
  const outlook = table.services.money.outlook(overview);
  const total = table.services.games.spending(overview.game);
  const rows = [
    outlook.cost && ['Estimate', describeTurnCost(outlook.cost)],
    ['Today', describeToday(outlook)],
    total.calls > 0 && [`Whole game, ${plural(total.calls, 'call')}`, describeSpending(total)],
    latest && [`Turn ${latest.turn.number}`, describeSpending(latest.spending)],
  ];
  return (
    <dl class="card">
      {rows.map(
        (row) =>
          row && (
            <>
              <dt>{row[0]}</dt>
              <dd>{row[1]}</dd>
            </>
          ),
      )}
    </dl>
  );
}
