// Sides' colours and looks, the side that a player has joined, and the side that plays a photo.
export const sideLooks = `
CREATE TABLE sides (
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  name TEXT NOT NULL,
  colour TEXT NOT NULL,
  looks TEXT NOT NULL,
  PRIMARY KEY (game_id, name)
) STRICT;

ALTER TABLE players ADD COLUMN side TEXT NOT NULL DEFAULT '';
ALTER TABLE turns ADD COLUMN side TEXT NOT NULL DEFAULT '';
ALTER TABLE held_photos ADD COLUMN side TEXT NOT NULL DEFAULT '';
`;
