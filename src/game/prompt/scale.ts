// Models give points in different scales. This is the one place that converts between those and our fractions.
import type { Point, Size } from '../types.ts';

/** `width` and `height` are the numbers at the photo's right and bottom edges. */
export interface Scale extends Size {
  unit: 'pixels' | 'relative';
  /** The order in which the model is asked for the two numbers. */
  order: 'xy' | 'yx';
}

/** A point in a model's own numbers. With no `order`, they are in the order that it was asked for. */
export interface Pair {
  numbers: [number, number];
  order?: Scale['order'];
  /** The number at the photo's edges, if the form that the point came in has a scale of its own. */
  outOf?: number;
}

const PATCH = 28;

/** What Claude and Qwen models count a picture in. */
export function patchesOf({ width, height }: Size): number {
  return Math.ceil(width / PATCH) * Math.ceil(height / PATCH);
}

/** Claude is shown the largest picture of the same shape that is within both limits, and points into that one. */
function seenByClaude(photo: Size, longestEdge: number, mostPatches: number): Size {
  const long = Math.max(photo.width, photo.height);
  for (let edge = Math.min(long, longestEdge); ; edge--) {
    const side = (length: number): number => Math.max(1, Math.round((length * edge) / long));
    const seen = { width: side(photo.width), height: side(photo.height) };
    if (patchesOf(seen) <= mostPatches) return seen;
  }
}

/** Qwen2.5-VL resizes to whole patches. The most that it takes is up to the server; this is llama.cpp's default. */
function seenByQwen({ width, height }: Size): Size {
  const excess = Math.sqrt(patchesOf({ width, height }) / 4096);
  const side = (length: number): number =>
    PATCH * Math.max(1, excess > 1 ? Math.floor(length / excess / PATCH) : Math.round(length / PATCH));
  return { width: side(width), height: side(height) };
}

const BEFORE_CLAUDE_4_7 = /claude-(?:3|(?:[a-z]+-4(?:[-.][0-6])?|4(?:[-.][0-6])?-[a-z]+)(?![-.]?\d{1,2}\b))/;

/**
 * The scale goes by the model's name, whichever provider serves it. An unknown model gets a scale that shrinking cannot
 * spoil.
 */
function usualScale(model: string, photo: Size): Scale {
  const name = model.toLowerCase();
  const pixels = (seen: Size): Scale => ({ ...seen, unit: 'pixels', order: 'xy' });
  const relative = (most: number, order: Scale['order']): Scale => ({
    width: most,
    height: most,
    unit: 'relative',
    order,
  });
  if (BEFORE_CLAUDE_4_7.test(name)) return pixels(seenByClaude(photo, 1568, 1568));
  if (/claude|^anthropic\//.test(name)) return pixels(seenByClaude(photo, 2576, 4784));
  if (/qwen-?2[._]5/.test(name)) return pixels(seenByQwen(photo));
  if (/molmo(?!-?2)/.test(name)) return relative(100, 'xy');
  if (/gemini-|gemma/.test(name)) return relative(1000, 'yx');
  return relative(/gpt-/.test(name) ? 999 : 1000, 'xy');
}

/** `swapped` names a model whose answers have shown that it gives its two numbers in the other order. */
export function scaleFor(model: string, photo: Size, swapped?: string): Scale {
  const scale = usualScale(model, photo);
  return model === swapped ? { ...scale, order: scale.order === 'xy' ? 'yx' : 'xy' } : scale;
}

/** A point that is outside the photo by no more than this share of it is taken to be on the edge. */
const OVERSHOOT = 0.02;

/** Null for a point outside the photo, and for fractions, which no model is asked for. */
export function toPoint({ numbers, order, outOf }: Pair, scale: Scale): Point | null {
  const [x, y] = (order ?? scale.order) === 'xy' ? numbers : [numbers[1], numbers[0]];
  const [across, down] = [x / (outOf ?? scale.width), y / (outOf ?? scale.height)];
  const inside = [across, down].every((share) => share >= -OVERSHOOT && share <= 1 + OVERSHOOT);
  const fractions = x <= 1 && y <= 1 && !numbers.every(Number.isInteger);
  const onPhoto = (share: number): number => Math.round(Math.max(0, Math.min(1, share)) * 1e4) / 1e4;
  return inside && !fractions ? { x: onPhoto(across), y: onPhoto(down) } : null;
}

/** Axes are named where their order is the unusual one. */
function inOrder({ order }: Scale, x: string | number, y: string | number): string {
  return order === 'xy' ? `${x}, ${y}` : `y=${y}, x=${x}`;
}

/** The form that a model is asked for. */
export function pointForm(scale: Scale): string {
  return scale.order === 'xy' ? inOrder(scale, 'x', 'y') : inOrder(scale, '<number>', '<number>');
}

export function writePoint({ x, y }: Point, scale: Scale): string {
  return inOrder(scale, Math.round(x * scale.width), Math.round(y * scale.height));
}

/** Finishes a sentence that begins with a photo's name. */
export function describeScale({ unit, width, height }: Scale): string {
  const axes = `x runs from 0 at the left edge to ${width} at the right, and y from 0 at the top to ${height} at the bottom`;
  return unit === 'pixels'
    ? `is ${width} by ${height} pixels: ${axes}.`
    : `is measured in its own units, not pixels: ${axes}.`;
}
