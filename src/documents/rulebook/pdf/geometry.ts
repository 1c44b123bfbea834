// Boxes on a page, in points from its top left corner.
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export type Matrix = [number, number, number, number, number, number];
export type Point = [number, number];

export const width = (box: Box): number => box.right - box.left;
export const height = (box: Box): number => box.bottom - box.top;
export const area = (box: Box): number => Math.max(0, width(box)) * Math.max(0, height(box));
export const middle = (box: Box): Point => [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
export const place = (m: Matrix, x: number, y: number): Point => [
  m[0] * x + m[2] * y + m[4],
  m[1] * x + m[3] * y + m[5],
];

export function around(boxes: Box[]): Box {
  const all = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const box of boxes) {
    all.left = Math.min(all.left, box.left);
    all.top = Math.min(all.top, box.top);
    all.right = Math.max(all.right, box.right);
    all.bottom = Math.max(all.bottom, box.bottom);
  }
  return all;
}

export const boxOf = (points: Point[]): Box =>
  around(points.map(([x, y]) => ({ left: x, right: x, top: y, bottom: y })));

export function placeBox(m: Matrix, [a = 0, b = 0, c = 0, d = 0]: Iterable<number>): Box {
  return boxOf([place(m, a, b), place(m, c, b), place(m, a, d), place(m, c, d)]);
}

export function intersection(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function touches(a: Box, b: Box, slack = 0): boolean {
  return (
    a.left <= b.right + slack && b.left <= a.right + slack && a.top <= b.bottom + slack && b.top <= a.bottom + slack
  );
}

/** Whether the middle of `inner` lies in `outer`. */
export function holds(outer: Box, inner: Box): boolean {
  const [x, y] = middle(inner);
  return x >= outer.left && x <= outer.right && y >= outer.top && y <= outer.bottom;
}

/** Gathers boxes into groups whose outlines come within `slack` of each other. */
export function clusters<T extends Box>(boxes: T[], slack: number): (Box & { parts: T[] })[] {
  let groups: (Box & { parts: T[] })[] = [];
  for (const box of boxes) {
    let group = { ...around([box]), parts: [box] };
    const isNear = (other: Box): boolean => touches(other, group, slack);
    for (let near = groups.find(isNear); near; near = groups.find(isNear)) {
      groups = groups.filter((other) => other !== near);
      const [most, rest] = near.parts.length > group.parts.length ? [near, group] : [group, near];
      for (const part of rest.parts) most.parts.push(part);
      group = { ...around([near, group]), parts: most.parts };
    }
    groups.push(group);
  }
  return groups;
}
