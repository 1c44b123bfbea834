import type { Call, Spending } from '../../game/types.ts';
import { Table } from '../table.ts';

/** What a call's cost is shown under. */
export interface Account {
  gameId: number;
  /** Zero for a call that belongs to no turn, such as a draft's. */
  turnId: number;
  /** Null for any call but a piece's. */
  moveId: number | null;
}

const SUM = `SELECT count(*) AS calls, total(usd) AS usd, count(*) - count(usd) AS unpricedCalls,
  total(guessed) AS guessedCalls, total(input) AS input, total(cache_read) AS cacheRead, total(cache_write) AS cacheWrite,
  total(output) AS output FROM calls`;

/** The host's own day, which is the one they think of the budget in. */
const TODAY = "date('now', 'localtime')";

type CallInFlight = Account & { id: number; model: string; usd: number; at: number };

export class CallRows extends Table<Account & Call> {
  readonly #inFlight = new Table<CallInFlight>(this.sql, 'calls_in_flight');

  /** Records a call that is about to be sent, with its likely cost. Returns the id that `end` takes. */
  begin(call: Omit<CallInFlight, 'id' | 'at'>): number {
    // A whole turn's calls leave together, so none waits for the disk.
    return this.sql.quickTransaction(() => this.#inFlight.insert({ ...call, at: Date.now() }));
  }

  /** `budgetUsd` is what the call takes out of the day's budget, which a call of unknown cost does too. */
  end(id: number | undefined, call: Account & Call, budgetUsd: number): void {
    // The answer that was paid for is stored straight after this, and everyone is waiting for it.
    this.sql.quickTransaction(() => this.#count(id, { ...call, at: Date.now() }, budgetUsd));
  }

  /** Counts the calls that the last process never saw end, each at its likely cost and on the day that it was sent. */
  endInterrupted(): void {
    const calls = this.#inFlight.where('true');
    const unknown = { outcome: 'interrupted', input: 0, cacheRead: 0, cacheWrite: 0, output: 0 };
    this.sql.transaction(() => {
      for (const call of calls) this.#count(call.id, { ...call, ...unknown, guessed: call.usd > 0 }, call.usd);
    });
  }

  #count(id: number | undefined, call: Account & Call & { at: number }, budgetUsd: number): void {
    if (id) this.#inFlight.delete(id);
    // The game may have been deleted while the call was under way.
    if (this.sql.get('SELECT 1 FROM games WHERE id = ?', call.gameId)) this.insert(call);
    this.sql.run(
      `INSERT INTO daily_spending (day, usd) VALUES (date(? / 1000, 'unixepoch', 'localtime'), ?)
       ON CONFLICT DO UPDATE SET usd = usd + excluded.usd`,
      call.at,
      budgetUsd,
    );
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
    return this.sql.value(`SELECT budget_usd FROM daily_spending WHERE day = ${TODAY}`);
  }

  setBudgetToday(usd: number): void {
    this.sql.run(
      `INSERT INTO daily_spending (day, usd, budget_usd) VALUES (${TODAY}, 0, ?)
       ON CONFLICT DO UPDATE SET budget_usd = excluded.budget_usd`,
      usd,
    );
  }

  usdToday(): number {
    return this.sql.value<number>(`SELECT usd FROM daily_spending WHERE day = ${TODAY}`) ?? 0;
  }
}
