// Tells pictures from decoration.
import type { Drawing, Letter } from './drawing.ts';
import { area, type Box, clusters, height, holds, intersection, width } from './geometry.ts';
import type { Shape } from './shapes.ts';

export interface Picture extends Box {
  /** The same for the same picture in the same place on another page. */
  key: string;
}

function isDiagram({ parts, ...box }: Box & { parts: Shape[] }): boolean {
  const bends = parts.reduce((sum, part) => sum + part.bends, 0);
  const least = Math.min(width(box), height(box));
  if (least < 6 || Math.max(width(box), height(box)) > least * 15) return false;
  const lines = parts.reduce((sum, part) => sum + part.rules.length, 0);
  return bends > (least < 8 ? 4 : 0) || (least > 20 && lines > 7);
}

function isInTable(shape: Shape, table: Box): boolean {
  const frame = { left: table.left - 2, top: table.top - 2, right: table.right + 2, bottom: table.bottom + 2 };
  return area(intersection(table, shape)) >= area(shape) * 0.5 && holds(frame, shape);
}

/** `tables` are the places of ruled tables, whose lines and shading are no picture. */
export function picturesOf({ page, letters, shapes }: Drawing, tables: Box[]): Picture[] {
  const ink = letters.filter((letter) => letter.turn === 0 && letter.text.trim());
  const over = (box: Box): Letter[] => ink.filter((letter) => holds(box, letter));
  const isBacking = (box: Box, most: number): boolean => {
    if (area(box) < 300) return false;
    const text = over(box);
    return text.length > 3 && text.reduce((sum, letter) => sum + area(letter), 0) > area(box) * most;
  };
  const isPage = (box: Box): boolean => area(box) > area(page) * 0.7 && letters.length > 0;
  const isBorder = (box: Box): boolean =>
    (width(box) > width(page) * 0.9 && height(box) < height(page) * 0.1) ||
    (height(box) > height(page) * 0.9 && width(box) < width(page) * 0.12);
  const kept = shapes.filter((shape) => {
    if (isPage(shape) || isBorder(shape)) return false;
    const sides = [width(shape), height(shape)];
    if (shape.image) return Math.min(...sides) > 4 && (Math.max(...sides) < 45 || !isBacking(shape, 0.1));
    return !(shape.bends === 0 && tables.some((table) => isInTable(shape, table))) && !isBacking(shape, 0.05);
  });
  const images = clusters(
    kept.filter(({ image }) => image),
    0.5,
  );
  const drawn = kept.filter(({ image }) => !image);
  // A board may be drawn as many dots or squares that do not touch.
  const scattered = clusters(drawn, 18).filter(
    (group) =>
      group.parts.length > 7 &&
      Math.min(width(group), height(group)) > 30 &&
      isDiagram(group) &&
      !isPage(group) &&
      !isBacking(group, 0.03) &&
      !tables.some((table) => holds(table, group)),
  );
  const diagrams = clusters(
    drawn.filter((shape) => !scattered.some((group) => holds(group, shape))),
    3,
  ).filter((group) => isDiagram(group) && !isPage(group) && !isBacking(group, 0.08));
  const all = [...images, ...scattered, ...diagrams];
  // The parts of a diagram often stand a little apart, while icons next to each other are each their own.
  const isIcon = (box: Box): boolean => height(box) < 32;
  const large = clusters(
    all.filter((box) => !isIcon(box)),
    8,
  );
  const icons = all.filter((box) => isIcon(box) && !large.some((other) => holds(other, box)));
  return [...large.map((group) => ({ ...group, parts: group.parts.flatMap(({ parts }) => parts) })), ...icons].map(
    ({ parts, ...box }) => ({
      ...box,
      key: [
        ...[box.left, box.top, box.right, box.bottom].map((edge) => Math.round(edge / 3)),
        ...parts
          .map((part) => part.image ?? `${part.bends}@${Math.round(part.left)},${Math.round(part.top)}`)
          .slice(0, 200),
      ].join(),
    }),
  );
}
