import { type Block, isBlank } from './transcript.ts';

export interface Cell {
  text: string;
  across?: number;
  down?: number;
  /** Word has no height for a merged cell, and marks each lower part instead. */
  continues?: boolean;
}

const LONGEST_REPEAT = 40;

/** A count from a file, which may be missing or absurd. */
export function span(given: string | undefined): number {
  return Math.min(Math.max(Number.parseInt(given ?? '', 10) || 1, 1), 1000);
}

/** A merged cell holds for every place that it covers, where an empty one would read as "no result". */
function repeated(text: string, where: string): string {
  return text.length > LONGEST_REPEAT || text.includes('[picture') ? `(as ${where})` : text;
}

/** The rows of a table inside another's cell go in brackets, so that the outer columns stay as they are. */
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
