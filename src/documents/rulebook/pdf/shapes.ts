import { type Box, boxOf, height, type Matrix, type Point, place, width } from './geometry.ts';

export interface Shape extends Box {
  /** For a bitmap, its size in pixels, which serves to tell it from other bitmaps. Absent for a drawn shape. */
  image?: string;
  /** How many of its strokes are curved or slanted. */
  bends: number;
  /** Its level and upright lines. A thin bar counts as one line. */
  rules: Box[];
  /** A filled area, whose edges may bound a table's cells but strike nothing out. */
  solid: boolean;
}

const THIN = 2.5;
/** How many numbers follow each of PDF.js's path steps: move, line, cubic curve, quadratic curve and close. */
const NUMBERS = [2, 2, 6, 4, 0];

export function shapeOf(path: ArrayLike<number>, matrix: Matrix, stroked: boolean): Shape {
  const parts: { points: Point[]; rules: Box[] }[] = [];
  let bends = 0;
  for (let at = 0; at < path.length; ) {
    const step = path[at] ?? 0;
    at += 1 + (NUMBERS[step] ?? 0);
    if (step === 0) parts.push({ points: [], rules: [] });
    const part = parts.at(-1);
    const to = step === 4 ? part?.points[0] : place(matrix, path[at - 2] ?? 0, path[at - 1] ?? 0);
    if (!part || !to) continue;
    const from = part.points.at(-1);
    part.points.push(to);
    if (!from) continue;
    const line = boxOf([from, to]);
    if (step === 2 || step === 3 || Math.min(width(line), height(line)) > 0.7) bends++;
    else if (Math.max(width(line), height(line)) > THIN) part.rules.push(line);
  }
  let solid = false;
  const rules = parts.flatMap((part) => {
    const box = boxOf(part.points);
    if (Math.min(width(box), height(box)) <= THIN) return part.rules.length > 0 ? [box] : [];
    solid ||= !stroked;
    return part.rules;
  });
  return { ...boxOf(parts.flatMap((part) => part.points)), bends, rules, solid };
}
