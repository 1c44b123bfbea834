import { mean } from '../lists.ts';
import type { Point, Size } from '../types.ts';

/** A place or a step in a photo, in pixels. */
export interface Vector {
  x: number;
  y: number;
}

export function inPixels({ x, y }: Point, { width, height }: Size): Vector {
  return { x: x * width, y: y * height };
}

export function distance(a: Vector, b: Vector): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** The direction as a vector of length 1. */
export function direction(from: Vector, to: Vector): Vector {
  const length = distance(from, to) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/** Goes `ahead` along a direction, and `aside` to the right of it. */
export function step(from: Vector, along: Vector, ahead: number, aside = 0): Vector {
  return { x: from.x + along.x * ahead - along.y * aside, y: from.y + along.y * ahead + along.x * aside };
}

export function middle(places: Vector[]): Vector {
  return { x: mean(places.map(({ x }) => x)), y: mean(places.map(({ y }) => y)) };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function distanceToLine(place: Vector, from: Vector, to: Vector): number {
  const along = direction(from, to);
  const ahead = (place.x - from.x) * along.x + (place.y - from.y) * along.y;
  return distance(place, step(from, along, clamp(ahead, 0, distance(from, to))));
}
