// Benchings and rulings become records that belong to a turn. A leaver's piece only waits for an owner.
export const benchings = `
CREATE TABLE benchings (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  piece_id INTEGER NOT NULL REFERENCES pieces ON DELETE CASCADE,
  turn_id INTEGER REFERENCES turns ON DELETE CASCADE,
  move_id INTEGER REFERENCES moves ON DELETE CASCADE,
  benched INTEGER NOT NULL,
  cause TEXT NOT NULL,
  by TEXT NOT NULL
) STRICT;
CREATE INDEX benchings_piece ON benchings (piece_id);
CREATE INDEX benchings_turn ON benchings (turn_id);
CREATE INDEX benchings_move ON benchings (move_id);

CREATE TABLE rulings (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  move_id INTEGER NOT NULL REFERENCES moves ON DELETE CASCADE,
  turn_id INTEGER NOT NULL REFERENCES turns ON DELETE CASCADE,
  kind TEXT NOT NULL,
  text TEXT NOT NULL,
  by TEXT NOT NULL
) STRICT;
CREATE INDEX rulings_move ON rulings (move_id);
CREATE INDEX rulings_turn ON rulings (turn_id);
CREATE INDEX moves_slot ON moves (turn_id, slot);

INSERT INTO rulings (move_id, turn_id, kind, text, by)
  SELECT id, turn_id, iif(ruling ->> 'struck', 'strike', 'record'), ruling ->> 'text', ruling ->> 'by'
  FROM moves WHERE ruling IS NOT NULL ORDER BY id;

-- A benching goes with the last turn that had the piece on the board. One that a photo made goes with the turn after.
WITH
  standing AS (SELECT * FROM turns WHERE status != 'undone'),
  last_seen AS (SELECT pieces.id AS piece_id,
    (SELECT max(moves.id) FROM moves JOIN standing ON standing.id = turn_id
      WHERE piece_id = pieces.id AND replaced IS NULL AND NOT aside) AS move_id,
    (SELECT max(turn_id) FROM standing JOIN bystanders ON turn_id = standing.id, json_each(bystanders.pieces)
      WHERE standing.game_id = pieces.game_id AND value ->> 'pieceId' = pieces.id) AS stood_by
    FROM pieces WHERE benched AND NOT parked),
  causes AS (SELECT last_seen.*, moves.turn_id, ruling ->> 'by' AS ruled_by,
    ruling ->> 'text' LIKE '%captured%' OR ruling ->> 'text' LIKE '%taken%' AS by_ruling,
    iif(answer ->> 'state' = 'off', (SELECT min(id) FROM standing
      WHERE id > moves.turn_id AND game_id = (SELECT game_id FROM turns WHERE id = moves.turn_id)), NULL) AS photo_id
    FROM last_seen LEFT JOIN moves ON moves.id = move_id)
INSERT INTO benchings (piece_id, turn_id, move_id, benched, cause, by)
  SELECT piece_id,
    nullif(max(coalesce(turn_id, 0), coalesce(stood_by, 0), iif(by_ruling, 0, coalesce(photo_id, 0))), 0),
    iif(by_ruling, move_id, NULL), 1,
    CASE WHEN by_ruling THEN 'ruling' WHEN photo_id THEN 'photo' ELSE 'player' END, iif(by_ruling, ruled_by, '')
  FROM causes;

-- A copy that showed another benching than its move now has is still due for an edit.
UPDATE thread_copies SET version = -1 WHERE benched != (SELECT benched FROM moves WHERE id = move_id);
ALTER TABLE thread_copies DROP COLUMN benched;
ALTER TABLE moves DROP COLUMN benched;
ALTER TABLE moves DROP COLUMN ruling;
ALTER TABLE pieces DROP COLUMN benched;
ALTER TABLE pieces DROP COLUMN parked;
`;
