// A game's latest draft, and the photo of its set-up.
export const drafts = `
CREATE TABLE drafts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL UNIQUE REFERENCES games ON DELETE CASCADE,
  rulebook_id INTEGER NOT NULL,
  stand_in_name TEXT NOT NULL,
  draft TEXT NOT NULL DEFAULT 'null',
  problem TEXT NOT NULL DEFAULT '',
  added TEXT NOT NULL DEFAULT ''
) STRICT;

CREATE TABLE setup_photos (
  game_id INTEGER PRIMARY KEY REFERENCES games ON DELETE CASCADE,
  jpeg BLOB NOT NULL
) STRICT;
`;
