import { type Layout, slotsIn } from '../../game/pages/layout.ts';
import type { NewPage, Page } from '../../game/pages/page.ts';
import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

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
export class PageRows extends Table<Page> {
  readonly #sets = new Table<Omit<PageSet, 'pages'>>(this.sql, 'page_sets', { json: ['layout'], unread: ['gameId'] });

  constructor(sql: Sql) {
    super(sql, 'pages', { flags: ['isCorrected'], unread: ['setId'] });
  }

  /** The pages of the rules that are in use. */
  get(gameId: number): PageSet | undefined {
    const set = this.#sets.first(`id = (${CURRENT_SET})`, { gameId });
    if (!set) return undefined;
    const order = slotsIn(set.layout).map(({ pageId }) => pageId);
    return {
      ...set,
      pages: this.where('set_id = ?', set.id).sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id)),
    };
  }

  /** Makes an empty set, and returns its id. */
  addSet(gameId: number): number {
    return this.#sets.insert({ gameId, receipt: '', layout: [] });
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
    this.#sets.update(id, { receipt, layout: stored });
    this.sql.run(
      'DELETE FROM pages WHERE set_id = ? AND id NOT IN (SELECT value FROM json_each(?))',
      id,
      JSON.stringify(pageIds),
    );
    if (pageIds.length === 0) this.#sets.delete(id);
  }

  /** Deletes the game's sets of pages, but for the one that is named. */
  clear(gameId: number, keptId: number | null = null): void {
    this.sql.run('DELETE FROM page_sets WHERE game_id = ? AND id IS NOT ?', gameId, keptId);
  }

  add(setId: number, page: NewPage): number {
    const id = this.insert({ ...page, setId });
    this.sql.run('INSERT INTO page_images VALUES (?, ?)', id, page.jpeg);
    return id;
  }

  jpeg(id: number): Buffer | undefined {
    return this.sql.value('SELECT jpeg FROM page_images WHERE page_id = ?', id);
  }

  setText(id: number, text: string, { isCorrected = false } = {}): void {
    this.update(id, { text, isCorrected, failure: '' });
  }
}
