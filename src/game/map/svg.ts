// The map's shapes as SVG. It holds only numbers and our own colours, never anything that a person or a model wrote.
import { colourOfPiece, cssColour, lightnessOf } from '../colours.ts';
import { numberOf } from '../turn/facts.ts';
import { crosshairOf, HEAD_LENGTH, type Sizes } from './arrows.ts';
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

/** The shaft and the head are one stroke, so that they share an edge. The stroke fills the head's small triangle. */
function drawArrow(mark: Mark, { shaft }: Sizes): string {
  if (!mark.arrow) return '';
  const { tail, bends, tip } = mark.arrow;
  const along = direction(bends.at(-1) ?? tail, tip);
  const inHead = (ahead: number, aside = 0): string =>
    pair(step(tip, along, shaft * (ahead - HEAD_LENGTH), shaft * aside));
  const way = `M${[tail, ...bends].map(pair).join('L')}L${inHead(0.6)}`;
  const path = `${way}M${inHead(0.5, 0.77)}L${inHead(1.94)}L${inHead(0.5, -0.77)}Z`;
  const colour = colourOf(mark);
  const stroke = (paint: string, width: number, extra = ''): string =>
    `<path d="${path}" stroke="${paint}" stroke-width="${round(shaft * width)}"${extra}/>`;
  // The pale halo is for an arrow that crosses a space of its own colour.
  const halo = stroke('#fff', 1.7, ' stroke-opacity=".8"');
  return `<g fill="none" stroke-miterlimit="2.5">${halo}${stroke(edgeOf(colour), 1.28)}${stroke(colour, 0.84)}</g>`;
}

/** A dotted line to a crosshair, so that an aim is not taken for a move. */
function drawAim(mark: Mark, sizes: Sizes): string {
  if (!mark.aimLine) return '';
  const { tail, tip } = mark.aimLine;
  const { shaft } = sizes;
  const [radius, colour] = [crosshairOf(sizes), colourOf(mark)];
  const hairs = [0, 1, 2, 3].map((quarter) => {
    const along = { x: Math.cos((quarter * Math.PI) / 2), y: Math.sin((quarter * Math.PI) / 2) };
    return `M${pair(step(tip, along, radius * 0.6))}L${pair(step(tip, along, radius * 1.6))}`;
  });
  const line = `M${pair(step(tip, direction(tip, tail), radius * 1.6))}L${pair(tail)}`;
  const dots = `<g stroke-linecap="round" stroke-dasharray=".1 ${round(shaft * 1.25)}">${edged(line, colour, shaft * 0.62)}</g>`;
  return (
    (distance(tail, tip) > radius * 1.6 ? dots : '') + edged(circle(tip, radius) + hairs.join(''), colour, shaft * 0.42)
  );
}

/** Draws a piece's ring, arrow and aim. Every piece's must be drawn before any number, so that none covers a number. */
export function drawPath(mark: Mark, sizes: Sizes): string {
  return drawRing(mark, sizes) + drawArrow(mark, sizes) + drawAim(mark, sizes);
}

export function drawBadge(mark: Mark, sizes: Sizes): string {
  const { at, badge } = mark;
  const text = String(numberOf(mark.move));
  const colour = colourOf(mark);
  // Between close rings, only the point of the badge shows whose number it is.
  const along = direction(badge, at);
  const point = step(badge, along, Math.max(sizes.badge * 1.55, distance(badge, at) - sizes.ring));
  const [left, right] = [1, -1].map((side) => pair(step(badge, along, sizes.badge * 0.6, side * sizes.badge * 0.8)));
  const radius = round(sizes.badge);
  return [
    `<path d="M${pair(point)}L${left}A${radius} ${radius} 0 1 1 ${right}Z" fill="${colour}" stroke="${edgeOf(colour)}" stroke-width="${round(sizes.badge * 0.1)}" stroke-linejoin="round"/>`,
    `<path d="${circle(badge, sizes.badge * 0.8)}" fill="${mark.flagged ? HAZARD : '#fff'}"/>`,
    drawGlyphs(text, badge, sizes.badge * ([0.95, 0.76][text.length - 1] ?? 0.54), INK),
  ].join('');
}

/** What lies under every piece's marks. A board so fine that numbers look like its pieces is veiled in grey. */
export function drawUnderlay({ hazards, sizes, photo }: TurnMap): string {
  const radius = sizes.ring * 1.3;
  const veil = `<path d="M0 0H${photo.width}V${photo.height}H0Z" fill="#6b6b6b" fill-opacity=".42"/>`;
  return [
    sizes.ring < sizes.badge ? veil : '',
    ...hazards.map((spot) => edged(circle(spot, radius), HAZARD, sizes.shaft * 0.6, dashes((radius * Math.PI) / 10))),
  ].join('');
}

/** All that goes over the photo, in the photo's pixels. */
export function drawMarks(map: TurnMap): string {
  const { marks, sizes } = map;
  return [
    drawUnderlay(map),
    ...marks.map((mark) => drawPath(mark, sizes)),
    ...marks.map((mark) => drawBadge(mark, sizes)),
  ].join('');
}
