import type { Call, Spending } from '../../game/types.ts';
import type { Sql } from '../sql.ts';

interface Row extends Call {
  gameId: number;
  turnId: number;
  /** Null for a cache warm-up or a roll call. */
  moveId: number | null;
}

const SUM = `SELECT count(*) AS calls, total(usd) AS usd, count(*) - count(usd) AS unpricedCalls,
  total(guessed) AS guessedCalls, total(input) AS input, total(cache_read) AS cacheRead, total(cache_write) AS cacheWrite,
  total(output) AS output FROM calls`;

/** The host's own day, which is the one they think of the budget in. */
const TODAY = "date('now', 'localtime')";

export class CallRows {
  constructor(private readonly sql: Sql) {}

  /** `budgetUsd` is what it takes out of the day's budget, which a call of unknown cost does too. */
  add(call: Row, budgetUsd: number): void {
    // The answer that was paid for is stored straight after this, and everyone is waiting for it.
    this.sql.quickTransaction(() => {
      this.sql.run(
        `INSERT INTO calls (game_id, turn_id, move_id, model, outcome, input, cache_read, cache_write, output, usd, guessed, at)
         SELECT id, @turnId, @moveId, @model, @outcome, @input, @cacheRead, @cacheWrite, @output, @usd, @guessed, @now
         FROM games WHERE id = @gameId`,
        { ...call, guessed: Number(call.guessed), now: Date.now() },
      );
      this.sql.run(
        `INSERT INTO daily_spending (day, usd) VALUES (${TODAY}, ?) ON CONFLICT DO UPDATE SET usd = usd + excluded.usd`,
        budgetUsd,
      );
    });
  }

  #sum(clause: string, ...values: unknown[]): Spending {
    return this.sql.get<Spending>(`${SUM} WHERE ${clause}`, ...values) as Spending;
  }

  ofGame(gameId: number): Spending {
    return this.#sum('game_id = ?', gameId);
  }

  ofTurn(turnId: number): Spending {
    return this.#sum('turn_id = ?', turnId);
  }

  ofMove(turnId: number, moveId: number): Spending {
    return this.#sum('turn_id = ? AND move_id = ?', turnId, moveId);
  }

  /** The budget that the host has given today alone, if any. */
  budgetToday(): number | undefined {
    const row = this.sql.get<{ usd: number | null }>(
      `SELECT budget_usd AS usd FROM daily_spending WHERE day = ${TODAY}`,
    );
    return row?.usd ?? undefined;
  }

  setBudgetToday(usd: number): void {
    this.sql.run(
      `INSERT INTO daily_spending (day, usd, budget_usd) VALUES (${TODAY}, 0, ?)
       ON CONFLICT DO UPDATE SET budget_usd = excluded.budget_usd`,
      usd,
    );
  }

  usdToday(): number {
    return this.sql.get<{ usd: number }>(`SELECT usd FROM daily_spending WHERE day = ${TODAY}`)?.usd ?? 0;
  }
}
