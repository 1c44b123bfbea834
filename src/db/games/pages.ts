import { inOrder, type Layout, type NewPage, type Page } from '../../game/pages/page.ts';
import type { Sql } from '../sql.ts';

export interface PageSet {
  receipt: string;
  layout: Layout;
  /** The stretch of the rules that the pages' text replaces. */
  standsFor: string;
  /** Whether that stretch came from these pages. Otherwise it is the rules that the game had before. */
  isUsed: boolean;
}

export class PageRows {
  constructor(private readonly sql: Sql) {}

  get(gameId: number): (PageSet & { pages: Page[] }) | undefined {
    const row = this.sql.get<{ receipt: string; layout: string; standsFor: string; isUsed: number }>(
      'SELECT receipt, layout, stands_for AS standsFor, is_used AS isUsed FROM page_sets WHERE game_id = ?',
      gameId,
    );
    if (!row) return undefined;
    const layout: Layout = JSON.parse(row.layout);
    const pages = this.sql.all<Page>(
      'SELECT id, kind, number, need, offline, around, text, failure FROM pages WHERE game_id = ?',
      gameId,
    );
    return { ...row, layout, isUsed: row.isUsed === 1, pages: inOrder(layout, pages) };
  }

  save(gameId: number, { receipt, layout, standsFor, isUsed }: PageSet): void {
    const values = [gameId, receipt, JSON.stringify(layout), standsFor, Number(isUsed)];
    this.sql.run('INSERT OR REPLACE INTO page_sets VALUES (?, ?, ?, ?, ?)', ...values);
  }

  add(gameId: number, { kind, number, need, offline, around, jpeg }: NewPage): number {
    const id = this.sql.insert(
      'INSERT INTO pages (game_id, kind, number, need, offline, around) VALUES (?, ?, ?, ?, ?, ?)',
      ...[gameId, kind, number, need, offline, around],
    );
    this.sql.run('INSERT INTO page_images VALUES (?, ?)', id, jpeg);
    return id;
  }

  jpeg(id: number): Buffer | undefined {
    return this.sql.get<{ jpeg: Buffer }>('SELECT jpeg FROM page_images WHERE page_id = ?', id)?.jpeg;
  }

  setText(id: number, text: string): void {
    this.sql.run("UPDATE pages SET text = ?, failure = '' WHERE id = ?", text, id);
  }

  setFailure(id: number, failure: string): void {
    this.sql.run('UPDATE pages SET failure = ? WHERE id = ?', failure, id);
  }

  remove(id: number): void {
    this.sql.run('DELETE FROM pages WHERE id = ?', id);
  }

  clear(gameId: number): void {
    for (const table of ['pages', 'page_sets']) this.sql.run(`DELETE FROM ${table} WHERE game_id = ?`, gameId);
  }
}
