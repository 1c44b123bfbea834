// Photos are aligned, a game's habits are learned, and the photos in which a piece was missing are counted.
export const alignments = `
CREATE TABLE alignments (
  turn_id INTEGER NOT NULL REFERENCES turns ON DELETE CASCADE,
  from_id INTEGER NOT NULL,
  homography TEXT,
  changes_width INTEGER,
  changes BLOB,
  PRIMARY KEY (turn_id, from_id)
) STRICT;

CREATE TABLE habits (
  turn_id INTEGER PRIMARY KEY REFERENCES turns ON DELETE CASCADE,
  habits TEXT NOT NULL
) STRICT;

-- Quotes in people's text are escaped, so only the field itself can match.
UPDATE moves SET piece = replace(piece, '"wasOff":true', '"missed":2') WHERE instr(piece, '"wasOff":true');
UPDATE bystanders SET pieces = replace(pieces, '"wasOff":true', '"missed":2');
`;
