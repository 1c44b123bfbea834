export const money = `
-- Whether a call was priced as another model, because the price table lacked its own.
ALTER TABLE calls ADD COLUMN guessed INTEGER NOT NULL DEFAULT 0;

-- The budget that the host gave this one day, in place of the usual one.
ALTER TABLE daily_spending ADD COLUMN budget_usd REAL;
`;
