import { pictureMark } from '../reading.ts';
import { around, type Box, clusters, height, holds, middle, width } from './geometry.ts';
import { blockOf, linesOf, type Phrase, textOf } from './phrases.ts';

/** Stands for a line's end inside a cell, until split words have been joined. */
export const WRAP = '\v';

function rowText(cells: Phrase[][]): string {
  return `| ${cells.map((cell) => textOf(cell).replaceAll('\n', WRAP).replaceAll('|', '\\|')).join(' | ')} |`;
}

const filled = (cells: Phrase[][]): Phrase[][] => cells.filter((cell) => cell.length > 0);

function distinct(values: number[]): number[] {
  return values.sort((a, b) => a - b).filter((value, at) => value - (values[at - 1] ?? -Infinity) > 4);
}

/** Which of the columns or rows between `edges` begins at `edge`. */
function index(edges: number[], edge: number): number {
  return edges.slice(1).filter((other) => other <= edge + 1).length;
}

/** Takes the phrases that stand in a grid of lines, and gives them back as one block for each grid. */
export function ruledTables(phrases: Phrase[], rules: Box[]): { tables: Phrase[]; rest: Phrase[] } {
  const tables: Phrase[] = [];
  let rest = phrases;
  for (const grid of clusters(rules, 2.5)) {
    const inside = rest.filter((phrase) => holds(grid, phrase));
    const uprights = grid.parts.filter((rule) => height(rule) > width(rule));
    const levels = grid.parts.filter((rule) => height(rule) <= width(rule));
    const xs = distinct([grid.left, grid.right, ...uprights.map((rule) => middle(rule)[0])]);
    const ys = distinct([grid.top, grid.bottom, ...levels.map((rule) => middle(rule)[1])]);
    if (xs.length < 3 || ys.length < 3 || xs.length * ys.length > 5000) continue;
    const cells = ys.map(() => xs.map((): Phrase[] => []));
    for (const phrase of inside) {
      const [x, y] = middle(phrase);
      // A merged cell's text goes to its first column and row.
      const left = around(uprights.filter((rule) => rule.left <= x && rule.top <= y && rule.bottom >= y)).right;
      const top = around(levels.filter((rule) => rule.top <= y && rule.left <= x && rule.right >= x)).bottom;
      cells[index(ys, top)]?.[index(xs, left)]?.push(phrase);
    }
    const rows = cells.filter((row) => row.some((cell) => cell.length > 0));
    const used = xs.map(
      (_, column) => rows.some((row) => row[column]?.length) || (xs[column + 1] ?? 0) - (xs[column] ?? 0) > 14,
    );
    const full = rows.filter((row) => filled(row).length > 1);
    const crowded = rows
      .flat()
      .some((cell) => linesOf(cell).length > 20 || linesOf(cell).filter((line) => line.length > 1).length > 2);
    // A page's frame, with the lines of a diagram inside it, gathers most of the text in one cell.
    const framed = rows.flat().some((cell) => cell.length > 8 && cell.length > inside.length * 0.6);
    const sparse = filled(rows.flat()).length < rows.length * (xs.length - 1) * 0.25;
    if (full.length === 0 || rows.length < 2 || crowded || framed || sparse) continue;
    const text = rows
      .flatMap((row) => unstack(row.filter((_, column) => used[column])))
      .map(rowText)
      .join('\n');
    tables.push(blockOf(grid, text, inside[0]?.order ?? 0));
    rest = rest.filter((phrase) => !holds(grid, phrase));
  }
  return { tables, rest };
}

/**
 * Splits a band of the grid into its rows, for a table that has a line only under its head. Rows are recognised by
 * being drawn one after another, or by a column of numbers.
 */
function unstack(cells: Phrase[][]): Phrase[][][] {
  const lines = linesOf(cells.flat());
  const numbers = filled(cells).some(
    (cell) => cell.length === lines.length && cell.every(({ text }) => !/\p{L}{2}/u.test(text)),
  );
  const across = lines.every((line, at) =>
    line.every(({ order }) => (lines[at - 1] ?? []).every((above) => above.order < order)),
  );
  if (lines.filter((line) => line.length > 1).length < 2 || !(across || numbers)) return [cells];
  return rowsOf(lines, (phrase) => cells.findIndex((cell) => cell.includes(phrase)), cells.length);
}

function rowsOf(lines: Phrase[][], columnOf: (phrase: Phrase) => number, columns: number): Phrase[][][] {
  const orders = (phrases: Phrase[]): number[] => phrases.map(({ order }) => order);
  const firsts = lines.flat().filter((phrase) => columnOf(phrase) === 0);
  const others = lines.flat().filter((phrase) => columnOf(phrase) > 0);
  const drawnDown = Math.max(...orders(firsts)) < Math.min(...orders(others));
  const rows: Phrase[][][] = [];
  for (const [at, line] of lines.entries()) {
    const row = rows.at(-1);
    const above = row?.flat() ?? [];
    // Cells are mostly drawn whole, so a line that was begun before the row above was finished belongs to that row.
    const begun = (phrases: Phrase[]): boolean =>
      !drawnDown && Math.min(...orders(phrases)) < Math.max(...orders(above));
    const close = line.every((phrase) => phrase.base - around(above).bottom < phrase.size * 1.5);
    const runsOn = line.every((phrase) => {
      const before = row?.[columnOf(phrase)]?.at(-1)?.text ?? '';
      return /\S \S+ \S/.test(before) || (/\p{L}/u.test(before) && /^\p{Ll}/u.test(phrase.text));
    });
    const keyed =
      line.some((phrase) => columnOf(phrase) === 0) &&
      (line.length >= columns || line.some(({ text }) => !/^\p{Ll}/u.test(text)));
    const wraps = close && runsOn && !keyed;
    if (!row || !(wraps || begun(lines.slice(at, at + 3).flat()))) rows.push(Array.from({ length: columns }, () => []));
    for (const phrase of line) rows.at(-1)?.[columnOf(phrase)]?.push(phrase);
  }
  return rows;
}

/** A table without lines, whose columns are parted at `gutters`. Gives nothing unless two rows have several cells. */
export function openTable(phrases: Phrase[], gutters: number[]): string | undefined {
  const rows = rowsOf(linesOf(phrases), (phrase) => gutters.filter((x) => x < phrase.left).length, gutters.length + 1);
  const full = rows.filter((row) => filled(row).length > 1);
  const worded = full.filter((row) => row.flat().some(({ text }) => text !== pictureMark()));
  return worded.length > 1 ? rows.map(rowText).join('\n') : undefined;
}
