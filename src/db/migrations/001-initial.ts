// AUTOINCREMENT wherever an id goes into a button or a URL, so that a stale one can never mean a newer row.
export const initial = `
CREATE TABLE games (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  code TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  settings TEXT NOT NULL,
  manage_token TEXT NOT NULL,
  manager_discord_id TEXT,
  demo INTEGER NOT NULL,
  ended INTEGER NOT NULL DEFAULT 0,
  created_at INTEGER NOT NULL
) STRICT;

CREATE TABLE rulebooks (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  text TEXT NOT NULL
) STRICT;
CREATE INDEX rulebooks_game ON rulebooks (game_id);

CREATE TABLE players (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  colour INTEGER NOT NULL,
  discord_id TEXT,
  seat_token TEXT NOT NULL,
  UNIQUE (game_id, name_key),
  UNIQUE (game_id, discord_id)
) STRICT;

CREATE TABLE piece_types (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  description TEXT NOT NULL,
  model TEXT,
  UNIQUE (game_id, name_key)
) STRICT;

CREATE TABLE pieces (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  type_id INTEGER NOT NULL REFERENCES piece_types ON DELETE CASCADE,
  owner_id INTEGER REFERENCES players ON DELETE SET NULL,
  name TEXT NOT NULL,
  name_key TEXT NOT NULL,
  marker TEXT NOT NULL,
  instruction TEXT NOT NULL DEFAULT '',
  instructed_at INTEGER NOT NULL DEFAULT 0,
  benched INTEGER NOT NULL DEFAULT 0,
  UNIQUE (game_id, name_key)
) STRICT;

CREATE TABLE turns (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  number INTEGER NOT NULL,
  status TEXT NOT NULL,
  rulebook_id INTEGER NOT NULL,
  note TEXT NOT NULL,
  dice INTEGER NOT NULL,
  zoom INTEGER NOT NULL,
  played_by TEXT NOT NULL,
  stopped_by TEXT,
  remark TEXT NOT NULL,
  source TEXT,
  started_at INTEGER NOT NULL,
  finished_at INTEGER,
  UNIQUE (game_id, source)
) STRICT;
CREATE INDEX turns_game ON turns (game_id);
CREATE UNIQUE INDEX turns_number ON turns (game_id, number) WHERE status != 'undone';
CREATE UNIQUE INDEX turns_running ON turns (game_id) WHERE status = 'running';

CREATE TABLE photos (
  turn_id INTEGER PRIMARY KEY REFERENCES turns ON DELETE CASCADE,
  jpeg BLOB NOT NULL
) STRICT;

CREATE TABLE originals (
  turn_id INTEGER PRIMARY KEY REFERENCES turns ON DELETE CASCADE,
  game_id INTEGER NOT NULL,
  jpeg BLOB NOT NULL
) STRICT;
CREATE INDEX originals_game ON originals (game_id);

CREATE TABLE held_photos (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  source TEXT,
  note TEXT NOT NULL,
  remark TEXT NOT NULL,
  after_turn_id INTEGER,
  replaces INTEGER NOT NULL,
  jpeg BLOB NOT NULL,
  original BLOB,
  UNIQUE (game_id, source)
) STRICT;

CREATE TABLE moves (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  turn_id INTEGER NOT NULL REFERENCES turns ON DELETE CASCADE,
  slot INTEGER NOT NULL,
  piece_id INTEGER REFERENCES pieces ON DELETE SET NULL,
  owner_id INTEGER REFERENCES players ON DELETE SET NULL,
  piece TEXT NOT NULL,
  rethinks TEXT NOT NULL,
  answer TEXT,
  ruling TEXT,
  replaced TEXT,
  asked_at INTEGER NOT NULL,
  version INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX moves_turn ON moves (turn_id);
CREATE INDEX moves_piece ON moves (piece_id);
CREATE INDEX moves_owner ON moves (owner_id);

CREATE TABLE calls (
  id INTEGER PRIMARY KEY,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  turn_id INTEGER NOT NULL,
  move_id INTEGER,
  model TEXT NOT NULL,
  outcome TEXT NOT NULL,
  input INTEGER NOT NULL,
  cache_read INTEGER NOT NULL,
  cache_write INTEGER NOT NULL,
  output INTEGER NOT NULL,
  usd REAL,
  at INTEGER NOT NULL
) STRICT;
CREATE INDEX calls_game ON calls (game_id);
CREATE INDEX calls_turn ON calls (turn_id);

-- Apart from calls, so that deleting a game gives none of the day's budget back.
CREATE TABLE daily_spending (day TEXT PRIMARY KEY, usd REAL NOT NULL) STRICT;

CREATE TABLE channels (
  game_id INTEGER PRIMARY KEY REFERENCES games ON DELETE CASCADE,
  channel_id TEXT NOT NULL UNIQUE,
  guild_id TEXT NOT NULL,
  heard_id TEXT NOT NULL
) STRICT;

-- Turns that changed since the game's channel last drew them.
CREATE TABLE undrawn_turns (
  turn_id INTEGER PRIMARY KEY REFERENCES turns ON DELETE CASCADE,
  game_id INTEGER NOT NULL REFERENCES channels ON DELETE CASCADE
) STRICT;
CREATE INDEX undrawn_turns_game ON undrawn_turns (game_id);

CREATE TABLE posts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES channels ON DELETE CASCADE,
  turn_id INTEGER REFERENCES turns ON DELETE CASCADE,
  kind TEXT NOT NULL,
  move_ids TEXT NOT NULL,
  nonce TEXT NOT NULL,
  after_id TEXT NOT NULL,
  message_id TEXT,
  drawn TEXT NOT NULL
) STRICT;
CREATE INDEX posts_turn ON posts (game_id, turn_id);
CREATE INDEX posts_by_turn ON posts (turn_id);
CREATE INDEX posts_message ON posts (message_id);

-- A row outlives its piece and its game until the thread has been archived.
CREATE TABLE threads (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL,
  piece_id INTEGER REFERENCES pieces ON DELETE SET NULL,
  channel_id TEXT NOT NULL,
  user_id TEXT NOT NULL,
  name TEXT NOT NULL,
  visibility TEXT NOT NULL,
  nonce TEXT NOT NULL,
  thread_id TEXT UNIQUE,
  intro_id TEXT,
  drawn TEXT NOT NULL DEFAULT '',
  shown_at INTEGER NOT NULL DEFAULT 0,
  source_id TEXT,
  heard_id TEXT NOT NULL DEFAULT '0'
) STRICT;
CREATE INDEX threads_game ON threads (game_id);
CREATE INDEX threads_piece ON threads (piece_id);
`;
