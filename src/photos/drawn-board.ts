import sharp from 'sharp';
import { CELL, COLUMNS, type Counter, type Grid, gridSize, MARGIN, squareCentre } from '../game/demo/grid.ts';
import { drawGlyphs } from '../game/map/glyphs.ts';

const SHAPES: Record<Counter['shape'], string> = {
  circle: '<circle r="40"/>',
  triangle: '<path d="M0 -42L44 36H-44Z"/>',
  square: '<rect x="-35" y="-35" width="70" height="70" rx="6"/>',
  star: '<path d="M0 -44L12 -15L43 -13L19 7L27 37L0 20L-27 37L-19 7L-43 -13L-12 -15Z"/>',
};

/** The board as SVG shapes, in the grid's own units. */
export function boardShapes(grid: Grid, counters: Counter[]): string {
  const { width, height } = gridSize(grid);
  const centre = (index: number): number => MARGIN + CELL * (index + 0.5);
  const label = (text: string, x: number, y: number): string => drawGlyphs(text, { x, y }, 30, '#fff6e4');
  const rows = Array.from({ length: grid.rows }, (_, down) => down);
  const parts = rows.map((down) => label(String(grid.rows - down), MARGIN / 2, centre(down)));
  for (const [across, letter] of [...COLUMNS.slice(0, grid.columns)].entries()) {
    parts.push(label(letter, centre(across), height - MARGIN / 2));
    for (const down of rows) {
      const fill = (across + down) % 2 ? '#d9bd8c' : '#f4e6c6';
      parts.push(
        `<rect x="${MARGIN + across * CELL}" y="${MARGIN + down * CELL}" width="${CELL}" height="${CELL}" fill="${fill}"/>`,
      );
    }
  }
  for (const { square, shape, colour } of counters) {
    const { x, y } = squareCentre(grid, square);
    parts.push(
      `<g transform="translate(${x * width} ${y * height})" fill="${colour}" stroke="#2b2118" stroke-width="4">${SHAPES[shape]}</g>`,
    );
  }
  return `<g stroke-linejoin="round"><rect width="${width}" height="${height}" fill="#5b3d26"/>${parts.join('')}</g>`;
}

/** `edge` is the picture's width in pixels. */
export function drawBoard(grid: Grid, counters: Counter[], edge = gridSize(grid).width): Promise<Buffer> {
  const { width, height } = gridSize(grid);
  const size = `width="${edge}" height="${Math.round((edge * height) / width)}" viewBox="0 0 ${width} ${height}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${boardShapes(grid, counters)}</svg>`;
  return sharp(Buffer.from(svg)).jpeg({ quality: 90 }).toBuffer();
}
