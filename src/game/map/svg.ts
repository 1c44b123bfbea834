// The map's shapes as SVG. It holds only numbers and our own colours, never anything that a person or a model wrote.
import { colourOfPiece, cssColour, lightnessOf } from '../colours.ts';
import { numberOf } from '../turn/facts.ts';
import { HEAD_LENGTH, type Sizes } from './arrows.ts';
import type { Mark, TurnMap } from './geometry.ts';
import { drawGlyphs } from './glyphs.ts';
import { direction, distance, step, type Vector } from './vectors.ts';

const INK = '#14110d';
const HAZARD = '#ffe11a';
const GREY = '#c4c4c4';

const round = (value: number): string => String(Math.round(value * 10) / 10);
const pair = ({ x, y }: Vector): string => `${round(x)} ${round(y)}`;

export function viewBox({ view }: Pick<TurnMap, 'view'>): string {
  return `${view.left} ${view.top} ${view.width} ${view.height}`;
}

function circle({ x, y }: Vector, radius: number): string {
  const arc = `a${round(radius)} ${round(radius)} 0 1 0`;
  return `M${pair({ x: x - radius, y })}${arc} ${round(radius * 2)} 0${arc} ${round(-radius * 2)} 0Z`;
}

/** An edge keeps a shape visible on a board of any colour. It is dark, except round a colour that is dark itself. */
function edgeOf(colour: string): string {
  return lightnessOf(colour) < 0.25 ? '#fff' : INK;
}

function edged(path: string, colour: string, width: number, extra = ''): string {
  return `<g fill="none" stroke-linejoin="round"><path d="${path}" stroke="${edgeOf(colour)}" stroke-width="${round(width * 1.75)}"/><path d="${path}" stroke="${colour}" stroke-width="${round(width)}"${extra}/></g>`;
}

function dashes(length: number): string {
  return ` stroke-dasharray="${round(length)}"`;
}

function colourOf({ kind, move }: Mark): string {
  return kind === 'out' ? GREY : cssColour(colourOfPiece(move.piece));
}

/**
 * A piece that stays has a square; one that is overruled, a broken ring; and one that is struck or benched, a cross.
 */
function drawRing(mark: Mark, { ring, shaft }: Sizes): string {
  const { at, kind } = mark;
  const corner = (x: number, y: number, reach: number): string => pair({ x: at.x + x * reach, y: at.y + y * reach });
  const [side, arm] = [ring * 0.92, ring * 0.7];
  const square = `M${corner(-1, -1, side)}L${corner(1, -1, side)}L${corner(1, 1, side)}L${corner(-1, 1, side)}Z`;
  const cross = `M${corner(-1, -1, arm)}L${corner(1, 1, arm)}M${corner(1, -1, arm)}L${corner(-1, 1, arm)}`;
  const path = kind === 'stays' ? square : circle(at, ring) + (kind === 'out' ? cross : '');
  return edged(path, colourOf(mark), shaft * 0.6, kind === 'ruled' ? dashes((ring * Math.PI) / 8) : '');
}

function drawArrow(mark: Mark, { shaft }: Sizes): string {
  if (!mark.arrow) return '';
  const { tail, tip } = mark.arrow;
  const along = direction(tail, tip);
  const neck = step(tip, along, -Math.min(shaft * HEAD_LENGTH, distance(tail, tip) * 0.8));
  const side = (sign: number): Vector[] =>
    [[tail, 0.5] as const, [neck, 0.5] as const, [neck, 1.6] as const].map(([place, aside]) =>
      step(place, along, 0, sign * aside * shaft),
    );
  const outline = [...side(1), tip, ...side(-1).reverse()].map(pair).join('L');
  // The pale halo is for an arrow that crosses a space of its own colour.
  const halo = `<path d="M${outline}Z" stroke="#fff" stroke-opacity=".8" stroke-width="${round(shaft * 0.75)}"/>`;
  return `<g fill="${colourOf(mark)}" stroke-linejoin="round">${halo}<path d="M${outline}Z" stroke="${INK}" stroke-width="${round(shaft * 0.24)}"/></g>`;
}

/** Draws a piece's ring and arrow. Every piece's must be drawn before any number, so that none covers a number. */
export function drawPath(mark: Mark, sizes: Sizes): string {
  return drawRing(mark, sizes) + drawArrow(mark, sizes);
}

export function drawBadge(mark: Mark, sizes: Sizes): string {
  const { at, badge } = mark;
  const text = String(numberOf(mark.move));
  const colour = colourOf(mark);
  const isApart = distance(at, badge) > sizes.ring + sizes.badge * 0.8;
  const leader = `M${pair(step(at, direction(at, badge), sizes.ring))}L${pair(badge)}`;
  return [
    isApart ? edged(leader, colour, sizes.shaft * 0.45) : '',
    `<path d="${circle(badge, sizes.badge)}" fill="${colour}" stroke="${edgeOf(colour)}" stroke-width="${round(sizes.badge * 0.1)}"/>`,
    `<path d="${circle(badge, sizes.badge * 0.8)}" fill="${mark.flagged ? HAZARD : '#fff'}"/>`,
    drawGlyphs(text, badge, sizes.badge * ([0.95, 0.76][text.length - 1] ?? 0.54), INK),
  ].join('');
}

export function drawHazards({ hazards, sizes }: TurnMap): string {
  const radius = sizes.ring * 1.3;
  return hazards
    .map((spot) => edged(circle(spot, radius), HAZARD, sizes.shaft * 0.6, dashes((radius * Math.PI) / 10)))
    .join('');
}

/** All that goes over the photo, in the photo's pixels. */
export function drawMarks(map: TurnMap): string {
  const { marks, sizes } = map;
  return [
    drawHazards(map),
    ...marks.map((mark) => drawPath(mark, sizes)),
    ...marks.map((mark) => drawBadge(mark, sizes)),
  ].join('');
}
