import { UserError } from '../../game/errors.ts';
import { describeToday, dollars, largerBudget } from '../../game/money.ts';
import { type Config, VARIABLES } from '../../host/config.ts';
import { ask } from './ask.ts';
import { howToRun, say } from '../terminal.ts';

function readCents(typed: string): number {
  const { data } = VARIABLES.PIECEMIND_DAILY_BUDGET_USD.safeParse(typed.trim() || 'none');
  if (data === undefined || data > 1e9)
    throw new UserError(`Give the budget in US dollars, as in "${howToRun('budget 40')}".`);
  return Math.round(data * 100);
}

export async function budget(config: Config, typed: string | undefined): Promise<void> {
  const cents = typed === undefined ? [] : [String(readCents(typed))];
  const today = await ask(config, 'budget', ...cents);
  say(describeToday({ today, cost: undefined }));
  if (typed === undefined) say(`To change it for today: ${howToRun(`budget ${largerBudget(today)}`)}`);
  else
    say(
      `That holds from now until midnight, with no restart. Then PIECEMIND_DAILY_BUDGET_USD counts again, which is ${dollars(config.dailyBudgetUsd)}.`,
    );
}
