// The rulebook that a game was last given, if some of it needs a model to read it, and those pages.
export const pages = `
CREATE TABLE page_sets (
  game_id INTEGER PRIMARY KEY REFERENCES games ON DELETE CASCADE,
  receipt TEXT NOT NULL,
  layout TEXT NOT NULL,
  stands_for TEXT NOT NULL,
  is_used INTEGER NOT NULL
) STRICT;

CREATE TABLE pages (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  kind TEXT NOT NULL,
  number INTEGER NOT NULL,
  need TEXT NOT NULL,
  offline TEXT NOT NULL,
  around TEXT NOT NULL,
  text TEXT,
  failure TEXT NOT NULL DEFAULT ''
) STRICT;
CREATE INDEX pages_game ON pages (game_id);

CREATE TABLE page_images (
  page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
  jpeg BLOB NOT NULL
) STRICT;
`;
