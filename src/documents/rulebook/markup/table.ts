import { type Block, isBlank } from './text-collector.ts';

export interface Cell {
  text: string;
  across?: number;
  down?: number;
  /** The cell is merged with the one above. Word marks each lower cell so, and gives no row span. */
  continues?: boolean;
}

const LONGEST_REPEAT = 40;

/** Reads a span or a repeat count, which may be missing or absurd, as a number from 1 to 1,000. */
export function span(given: string | undefined): number {
  return Math.min(Math.max(Number.parseInt(given ?? '', 10) || 1, 1), 1000);
}

/** The text for the other places that a merged cell covers. Left empty, they would read as "no result". */
function repeated(text: string, where: string): string {
  return text.length > LONGEST_REPEAT || text.includes('[picture') ? `(as ${where})` : text;
}

/**
 * Writes a table as rows of "| a | b |". A nested table's rows go in brackets, to leave the outer columns as they are.
 */
export function writeTable(rows: Cell[][], nested: boolean): Block {
  const grid: string[][] = rows.map(() => []);
  for (const [top, line] of grid.entries()) {
    let left = 0;
    for (const { text, across = 1, down = 1, continues } of rows[top] ?? []) {
      while (line[left] !== undefined) left++;
      const own = text.replace(/\s+/g, ' ').trim().replaceAll('|', '\\|');
      const words = continues ? repeated(grid[top - 1]?.[left] ?? '', 'above') : own;
      for (const [below, covered] of grid.slice(top, top + down).entries()) {
        for (let step = 0; step < across; step++) {
          covered[left + step] = below + step === 0 ? words : repeated(words, below ? 'above' : 'left');
        }
      }
    }
  }
  const lines = grid.filter((line) => !isBlank(line.join('')));
  return { text: lines.map((line) => (nested ? `(${line.join('; ')})` : `| ${line.join(' | ')} |`)).join('\n') };
}
