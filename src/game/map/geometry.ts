// The map of a turn as shapes. The picture for Discord, the report and the live drawing on the web all come from it.
import type { Move, Point, Size, Turn } from '../types.ts';
import { layAim, layArrows, type Sizes } from './arrows.ts';
import { type Box, type LaidPath, placeBadges } from './badges.ts';
import { type Path, surveyMoves } from './paths.ts';
import { clamp, distance, inPixels, type Vector } from './vectors.ts';

export interface Mark extends LaidPath {
  /** The middle of its number. */
  badge: Vector;
  flagged: boolean;
}

export interface TurnMap {
  photo: Size;
  /** The part of the photo to show. */
  view: Box;
  sizes: Sizes;
  /** Longest arrow first, so that short ones are drawn on top. */
  marks: Mark[];
  /** Spots that several pieces claim or go to. */
  hazards: Vector[];
}

/** The view keeps this share of the photo's short side, so that a few close pieces are still seen on their board. */
const CLOSEST = 0.75;
const NARROWEST = 3 / 4;

interface Framing {
  margin: number;
  /** The least that either side of the view may be, in pixels and as a share of the other side. */
  shortest: number;
  narrowest: number;
}

/** The part of the photo that holds these places. */
export function closeIn(places: Vector[], photo: Size, { margin, shortest, narrowest }: Framing): Box {
  const span = (axis: keyof Vector): { centre: number; length: number } => {
    const values = places.map((place) => place[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { centre: (least + most) / 2, length: most - least + 2 * margin };
  };
  const [across, down] = [span('x'), span('y')];
  const least = Math.max(shortest, Math.max(across.length, down.length) * narrowest);
  const fit = ({ centre, length }: typeof across, whole: number): [from: number, length: number] => {
    const shown = Math.min(whole, Math.ceil(Math.max(length, least)));
    return [Math.round(clamp(centre - shown / 2, 0, whole - shown)), shown];
  };
  const [[left, width], [top, height]] = [fit(across, photo.width), fit(down, photo.height)];
  return { left, top, width, height };
}

/**
 * Until every piece has first answered, the view is the whole photo, so that it does not shift with each answer. It stays
 * so if some pieces do not play, or more than a few have no point, since those could be anywhere.
 */
export function mapOf(
  { photoSize: photo, finishedAt, hasBystanders }: Pick<Turn, 'photoSize' | 'finishedAt'> & Partial<Turn>,
  moves: Move[],
): TurnMap {
  const { paths, spacing, flags } = surveyMoves(moves, photo);
  // A move that is overruled still counts here, so that a ruling does not shift the view either.
  const places = paths
    .flatMap(({ move: { answer } }) => [answer?.at, answer?.to, answer?.aim, ...(answer?.via ?? [])])
    .flatMap((point) => (point ? inPixels(point, photo) : []));
  const short = Math.min(photo.width, photo.height);
  const framing = { margin: Math.max(spacing * 1.1, short * 0.06), shortest: short * CLOSEST, narrowest: NARROWEST };
  const unplaced = moves.filter(({ answer }) => !answer?.at && answer?.state !== 'off');
  const mayClose = finishedAt !== null && places.length > 0 && !hasBystanders && unplaced.length <= moves.length / 8;
  const view = mayClose ? closeIn(places, photo, framing) : { left: 0, top: 0, ...photo };
  // On a fine board the rings are small, but numbers and arrows must still be legible on a phone.
  const long = Math.max(view.width, view.height);
  const sizes = {
    ring: spacing * 0.38,
    badge: clamp(spacing * 0.22, long * 0.023, long * 0.032),
    shaft: clamp(spacing * 0.11, long * 0.008, long * 0.014),
  };
  const arrows = layArrows(paths, sizes);
  const laid = paths.map((path) => ({ ...path, arrow: arrows.get(path), aimLine: layAim(path, sizes) }));
  const badges = placeBadges(laid, view, sizes);
  const flagged = new Set(flags.flatMap(({ moves }) => moves));
  const lengthOf = ({ at, to }: Path): number => (to ? distance(at, to) : 0);
  const marks = laid
    .map((path) => ({
      ...path,
      badge: badges.get(path) ?? path.at,
      flagged: flagged.has(path.move),
    }))
    .sort((a, b) => lengthOf(b) - lengthOf(a));
  const hazards = flags.filter(({ kind }) => kind !== 'swap').map(({ spot }) => spot);
  return { photo, view, sizes, marks, hazards };
}

/** A numbered ring on each spot where a piece might stand, in the colour of its owner. */
export function mapOfSpots({ photoSize }: Turn, move: Move, spots: Point[]): TurnMap {
  const standing = (at: Point, slot: number): Move => ({
    ...move,
    slot,
    piece: { ...move.piece, number: slot + 1 },
    ruling: null,
    benched: false,
    answer: move.answer && { ...move.answer, at, to: null, via: [], aim: null },
  });
  return mapOf({ photoSize, finishedAt: 0 }, spots.map(standing));
}
