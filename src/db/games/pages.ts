import { type Layout, slotsIn } from '../../game/pages/layout.ts';
import type { NewPage, Page } from '../../game/pages/page.ts';
import type { Sql } from '../sql.ts';

export interface PageSet {
  id: number;
  receipt: string;
  layout: Layout;
  /** In the order of the rules. */
  pages: Page[];
}

const CURRENT_VERSION = "SELECT max(id) FROM rulebooks WHERE game_id = @gameId AND source != 'stopped'";
const CURRENT_SET = `SELECT page_set_id FROM rulebooks WHERE id = (${CURRENT_VERSION})`;

/** Each version of the rules names the set of pages that goes with it, so restoring a version brings its pages back. */
export class PageRows {
  constructor(private readonly sql: Sql) {}

  /** The pages of the rules that are in use. */
  get(gameId: number): PageSet | undefined {
    const row = this.sql.get<{ id: number; receipt: string; layout: string }>(
      `SELECT id, receipt, layout FROM page_sets WHERE id = (${CURRENT_SET})`,
      { gameId },
    );
    if (!row) return undefined;
    const layout: Layout = JSON.parse(row.layout);
    const order = slotsIn(layout).map(({ pageId }) => pageId);
    const pages = this.sql
      .all<Omit<Page, 'isCorrected'> & { isCorrected: number }>(
        `SELECT id, kind, number, need, offline, around, text, is_corrected AS isCorrected, failure
         FROM pages WHERE set_id = ?`,
        row.id,
      )
      .map((page) => ({ ...page, isCorrected: page.isCorrected === 1 }));
    return { ...row, layout, pages: pages.sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id)) };
  }

  /** Makes an empty set, and returns its id. */
  addSet(gameId: number): number {
    return this.sql.insert("INSERT INTO page_sets (game_id, receipt, layout) VALUES (?, '', '[]')", gameId);
  }

  /** Gives the rules that are in use this set of pages, or none. */
  useSet(gameId: number, setId: number | null): void {
    this.sql.run(`UPDATE rulebooks SET page_set_id = @setId WHERE id = (${CURRENT_VERSION})`, { gameId, setId });
  }

  /** Pages that the layout no longer has are deleted, and so is a set that has none left. */
  save({ id, receipt, layout }: Omit<PageSet, 'pages'>): void {
    const pageIds = slotsIn(layout).map(({ pageId }) => pageId);
    const stored = layout.map((part) =>
      typeof part === 'string' ? part : { pageId: part.pageId, put: part.put, isAdded: part.isAdded },
    );
    this.sql.run('UPDATE page_sets SET receipt = ?, layout = ? WHERE id = ?', receipt, JSON.stringify(stored), id);
    this.sql.run(
      'DELETE FROM pages WHERE set_id = ? AND id NOT IN (SELECT value FROM json_each(?))',
      id,
      JSON.stringify(pageIds),
    );
    if (pageIds.length === 0) this.sql.run('DELETE FROM page_sets WHERE id = ?', id);
  }

  /** Deletes the game's sets of pages, but for the one that is named. */
  clear(gameId: number, keptId: number | null = null): void {
    this.sql.run('DELETE FROM page_sets WHERE game_id = ? AND id IS NOT ?', gameId, keptId);
  }

  add(setId: number, { kind, number, need, offline, around, jpeg }: NewPage): number {
    const id = this.sql.insert(
      'INSERT INTO pages (set_id, kind, number, need, offline, around) VALUES (?, ?, ?, ?, ?, ?)',
      ...[setId, kind, number, need, offline, around],
    );
    this.sql.run('INSERT INTO page_images VALUES (?, ?)', id, jpeg);
    return id;
  }

  jpeg(id: number): Buffer | undefined {
    return this.sql.get<{ jpeg: Buffer }>('SELECT jpeg FROM page_images WHERE page_id = ?', id)?.jpeg;
  }

  setText(id: number, text: string, { isCorrected = false } = {}): void {
    this.sql.run(
      "UPDATE pages SET text = ?, is_corrected = ?, failure = '' WHERE id = ?",
      text,
      Number(isCorrected),
      id,
    );
  }

  setFailure(id: number, failure: string): void {
    this.sql.run('UPDATE pages SET failure = ? WHERE id = ?', failure, id);
  }
}
