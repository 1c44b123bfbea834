// The plain boards that Piecemind draws itself, for the demo and for the live check of a model.
import type { Point, Size } from '../types.ts';

export const COLUMNS = 'ABCDEF';

export interface Grid {
  columns: number;
  rows: number;
}

export interface Counter {
  square: string;
  shape: 'circle' | 'triangle' | 'square' | 'star';
  colour: string;
}

/** A square's width and the border round the board, in the drawing's own units. */
export const CELL = 128;
export const MARGIN = 72;

export function gridSize({ columns, rows }: Grid): Size {
  return { width: CELL * columns + MARGIN * 2, height: CELL * rows + MARGIN * 2 };
}

/** A square is named as in "B3". Rows count up from the bottom. */
export function squareCentre(grid: Grid, square: string): Point {
  const { width, height } = gridSize(grid);
  const [across, down] = [COLUMNS.indexOf(square.charAt(0)), grid.rows - Number(square.charAt(1))];
  return { x: (MARGIN + CELL * (across + 0.5)) / width, y: (MARGIN + CELL * (down + 0.5)) / height };
}

export function isInSquare(grid: Grid, square: string, { x, y }: Point): boolean {
  const [centre, { width, height }] = [squareCentre(grid, square), gridSize(grid)];
  return Math.max(Math.abs(x - centre.x) * width, Math.abs(y - centre.y) * height) <= CELL / 2;
}
