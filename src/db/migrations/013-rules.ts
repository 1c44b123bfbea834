// Each version of the rules says when and how it was made, and names the pages that go with it.
import type Database from 'better-sqlite3';

const SCHEMA = `
ALTER TABLE page_sets RENAME TO old_page_sets;
CREATE TABLE page_sets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
  receipt TEXT NOT NULL,
  layout TEXT NOT NULL
) STRICT;
CREATE INDEX page_sets_game ON page_sets (game_id);
INSERT INTO page_sets SELECT game_id, game_id, receipt, layout FROM old_page_sets;

ALTER TABLE pages ADD set_id INTEGER REFERENCES page_sets ON DELETE CASCADE;
ALTER TABLE pages ADD is_corrected INTEGER NOT NULL DEFAULT 0;
-- Corrections were not marked, so any text may be one.
UPDATE pages SET set_id = (SELECT id FROM page_sets WHERE id = pages.game_id), is_corrected = text IS NOT NULL;
DROP INDEX pages_game;
ALTER TABLE pages DROP game_id;
CREATE INDEX pages_set ON pages (set_id);

ALTER TABLE rulebooks ADD source TEXT NOT NULL DEFAULT 'unknown';
ALTER TABLE rulebooks ADD made_at INTEGER;
ALTER TABLE rulebooks ADD page_set_id INTEGER REFERENCES page_sets ON DELETE SET NULL;
UPDATE rulebooks SET page_set_id = (SELECT id FROM page_sets WHERE id = rulebooks.game_id);
-- Every read of a game finds its rules' id, which this index gives without touching the long texts.
DROP INDEX rulebooks_game;
CREATE INDEX rulebooks_game ON rulebooks (game_id, id, source);
CREATE INDEX rulebooks_page_set ON rulebooks (page_set_id);
`;

type OldSet = { id: number; layout: string; standsFor: string; isUsed: number };
type OldPage = { kind: string; offline: string; text: string | null };

const squeeze = (text: string): string => text.replace(/\s+/g, '');

/** A layout held only the id of each page. It now also holds the text that was put in the rules for that page. */
export function rules(db: Database.Database): void {
  db.exec(SCHEMA);
  const sets = db.prepare<[], OldSet>(
    'SELECT game_id AS id, layout, stands_for AS standsFor, is_used AS isUsed FROM old_page_sets',
  );
  const pageOf = db.prepare<[number], OldPage>('SELECT kind, offline, text FROM pages WHERE id = ?');
  for (const { id, layout, standsFor, isUsed } of sets.all()) {
    const parts = (JSON.parse(layout) as (string | number)[]).map((part) => {
      const page = typeof part === 'number' && pageOf.get(part);
      if (!page) return typeof part === 'string' ? part : '';
      const { kind, offline, text } = page;
      const put = text !== null && squeeze(standsFor).includes(squeeze(text)) ? text : offline;
      return { pageId: part, put: isUsed ? put : '', isAdded: kind === 'photo' || !isUsed };
    });
    db.prepare('UPDATE page_sets SET layout = ? WHERE id = ?').run(JSON.stringify(parts), id);
  }
  db.exec('DROP TABLE old_page_sets');
}
