// The copies of moves in threads, what else a thread has been told, and the piece that a piece became in a rematch.
export const threadCopies = `
CREATE TABLE thread_copies (
  thread_row_id INTEGER NOT NULL REFERENCES threads ON DELETE CASCADE,
  move_id INTEGER NOT NULL REFERENCES moves ON DELETE CASCADE,
  message_id TEXT NOT NULL,
  version INTEGER NOT NULL,
  benched INTEGER NOT NULL,
  undone INTEGER NOT NULL,
  PRIMARY KEY (thread_row_id, move_id)
) STRICT;
CREATE INDEX thread_copies_move ON thread_copies (move_id);

ALTER TABLE threads ADD COLUMN asked_id TEXT NOT NULL DEFAULT '0';
ALTER TABLE threads ADD COLUMN status TEXT NOT NULL DEFAULT 'open';
ALTER TABLE threads ADD COLUMN shown_game_id INTEGER NOT NULL DEFAULT 0;
UPDATE threads SET shown_game_id = game_id;

ALTER TABLE pieces ADD COLUMN next_id INTEGER;
UPDATE pieces SET next_id = (SELECT later.id FROM games JOIN pieces AS later ON later.game_id = games.next_id
  WHERE games.id = pieces.game_id AND later.name_key = pieces.name_key);
`;
