// A turn has a version, and a channel records the version up to which it has drawn its turns.
export const versions = `
-- One row, apart from the turns, so that deleting a game never makes a version come round again.
CREATE TABLE turn_clock (version INTEGER NOT NULL) STRICT;
INSERT INTO turn_clock VALUES (1);

ALTER TABLE turns ADD COLUMN version INTEGER NOT NULL DEFAULT 0;
CREATE INDEX turns_version ON turns (game_id, version);
ALTER TABLE channels ADD COLUMN drawn_version INTEGER NOT NULL DEFAULT 0;

UPDATE turns SET version = 1 WHERE id IN (SELECT turn_id FROM undrawn_turns);
DROP TABLE undrawn_turns;
`;
