// Sides become rows with an order and a set-up, and everything that held a side's name holds its id.
import type Database from 'better-sqlite3';

const SIDES = `
ALTER TABLE sides RENAME TO side_looks;

-- A removed side keeps its row: its turns show its name, and play goes on from its place in the order.
CREATE TABLE sides (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  colour TEXT NOT NULL,
  looks TEXT NOT NULL,
  removed INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX sides_game ON sides (game_id);

CREATE TABLE setup_pieces (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  side_id INTEGER NOT NULL REFERENCES sides ON DELETE CASCADE,
  type_id INTEGER NOT NULL REFERENCES piece_types ON DELETE CASCADE,
  name TEXT NOT NULL,
  marker TEXT NOT NULL
) STRICT;
CREATE INDEX setup_pieces_side ON setup_pieces (side_id);

INSERT INTO sides (game_id, position, name, colour, looks)
  SELECT pieces.game_id, min(pieces.id), side, coalesce(colour, ''), coalesce(looks, '')
  FROM pieces LEFT JOIN side_looks ON side_looks.game_id = pieces.game_id AND side_looks.name = side
  WHERE side != '' GROUP BY pieces.game_id, side ORDER BY min(pieces.id);
INSERT INTO sides (game_id, position, name, colour, looks, removed)
  SELECT DISTINCT game_id, 0, side, '', '', 1 FROM turns
  WHERE side != '' AND (game_id, side) NOT IN (SELECT game_id, name FROM sides);
DROP TABLE side_looks;

ALTER TABLE pieces ADD COLUMN setup_id INTEGER REFERENCES setup_pieces ON DELETE SET NULL;
ALTER TABLE pieces ADD COLUMN has_own_name INTEGER NOT NULL DEFAULT 0;
`;

const byId = (table: string): string => `
ALTER TABLE ${table} ADD COLUMN side_id INTEGER REFERENCES sides ON DELETE SET NULL;
UPDATE ${table} SET side_id = (SELECT id FROM sides WHERE game_id = ${table}.game_id AND name = ${table}.side);
ALTER TABLE ${table} DROP COLUMN side;
`;

const NAMES = `
UPDATE pieces SET has_own_name = is_own_name(name,
  (SELECT name FROM piece_types WHERE id = type_id), coalesce((SELECT name FROM sides WHERE id = side_id), ''));
`;

/**
 * Earlier formats did not mark reinforcements. One is taken to be a piece that is younger than all those of its side's
 * first turn, and has had an owner; or the copy of such a piece in a rematch.
 */
const SETUP = `
WITH RECURSIVE
  first_turns AS (SELECT turns.id, game_id, bystanders.pieces FROM turns JOIN bystanders ON turn_id = turns.id
    WHERE number = 1 AND status != 'undone'),
  starters (game_id, piece_id) AS (
    SELECT game_id, piece_id FROM first_turns JOIN moves ON turn_id = first_turns.id
    UNION SELECT game_id, value ->> 'pieceId' FROM first_turns, json_each(pieces)),
  youngest AS (SELECT game_id, max(piece_id) AS piece_id FROM starters GROUP BY game_id),
  reinforcements (id) AS (
    SELECT id FROM pieces JOIN youngest USING (game_id)
      WHERE id > piece_id AND (owner_id IS NOT NULL OR benched)
      AND side_id IN (SELECT side_id FROM pieces AS older WHERE older.game_id = pieces.game_id AND older.id <= piece_id)
    UNION SELECT next_id FROM pieces JOIN reinforcements USING (id) WHERE next_id IS NOT NULL)
INSERT INTO setup_pieces (id, side_id, type_id, name, marker)
  SELECT id, side_id, type_id, iif(has_own_name, name, ''), marker FROM pieces
  WHERE side_id IS NOT NULL AND id NOT IN reinforcements;
UPDATE pieces SET setup_id = id WHERE id IN (SELECT id FROM setup_pieces);
`;

/** Piecemind names a piece "frog", "frog 2" or "Green frog 2". Any other name was a person's choice. */
function isOwnName(name: string, type: string, side: string): number {
  const usual = [type, `${side} ${type}`].map((each) => each.toLowerCase());
  return Number(![name, name.replace(/ \d+$/, '')].some((each) => usual.includes(each.toLowerCase())));
}

export function sideRows(db: Database.Database): void {
  db.function('is_own_name', isOwnName);
  db.exec([SIDES, ...['pieces', 'players', 'turns', 'held_photos'].map(byId), NAMES, SETUP].join(''));
}
