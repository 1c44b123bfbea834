// Sightings take the place of spots. A turn records the pieces that stood by, and a leaver's pieces are told apart.
export const roster = `
CREATE TABLE sightings (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  turn_id INTEGER NOT NULL REFERENCES turns ON DELETE CASCADE,
  seen TEXT NOT NULL
) STRICT;
CREATE INDEX sightings_turn ON sightings (turn_id);

INSERT INTO sightings (turn_id, seen)
  SELECT turn_id, json_object('round', 0, 'slots', json_array(), 'followed', json_object(),
    'lists', json_array(json_array(type_name, json_group_array(json_object('x', x, 'y', y) ORDER BY rowid))))
  FROM spots GROUP BY turn_id, type_name;
DROP TABLE spots;

CREATE TABLE bystanders (
  turn_id INTEGER PRIMARY KEY REFERENCES turns ON DELETE CASCADE,
  pieces TEXT NOT NULL
) STRICT;

ALTER TABLE pieces ADD COLUMN parked INTEGER NOT NULL DEFAULT 0;
UPDATE pieces SET parked = 1 WHERE benched AND owner_id IS NULL
  AND (SELECT answer ->> 'state' FROM moves WHERE piece_id = pieces.id ORDER BY id DESC LIMIT 1) IS NOT 'off';
`;
