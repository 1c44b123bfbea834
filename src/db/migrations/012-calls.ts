export const calls = `
-- Calls that have been sent and have not ended, each with its likely cost. A row that a crash leaves is counted at the
-- next start. It outlasts its game, as the day's spending does.
CREATE TABLE calls_in_flight (
  id INTEGER PRIMARY KEY,
  game_id INTEGER NOT NULL,
  turn_id INTEGER NOT NULL,
  move_id INTEGER,
  model TEXT NOT NULL,
  usd REAL NOT NULL,
  at INTEGER NOT NULL
) STRICT;
`;
