// Where each piece of a turn stands and goes, how far apart pieces stand, and which of them may be in conflict.
import { median } from '../lists.ts';
import type { Move, Size } from '../types.ts';
import { clamp, distance, inPixels, middle, type Vector } from './vectors.ts';

export interface Path {
  move: Move;
  at: Vector;
  /** Null unless `kind` is `goes`. */
  to: Vector | null;
  /** Where its way to `to` bends. */
  via: Vector[];
  /** What it acts on. Aims are in no conflict: many pieces may attack one. */
  aim: Vector | null;
  /**
   * `stands`: where it goes is not known. `ruled` and `out`: the players have overruled it, or struck or benched it.
   */
  kind: 'goes' | 'stays' | 'stands' | 'ruled' | 'out';
}

export interface Flag {
  /**
   * `claim`: two say that they stand on one spot. `meet`: two go to one spot. `arrival`: one goes where another stays.
   */
  kind: 'claim' | 'meet' | 'swap' | 'arrival';
  /** For an arrival, the piece that stays is the last. */
  moves: Move[];
  spot: Vector;
}

export interface Survey {
  paths: Path[];
  /** About the width of one of the board's spaces, in pixels. */
  spacing: number;
  flags: Flag[];
}

/** As shares of the photo's short side: a model's error, and the finest and the coarsest board that sizes follow. */
const JITTER = 0.022;
const FINEST = 1 / 40;
const COARSEST = 1 / 8;
/** Two points are one spot when they are nearer than this share of the spacing. */
const SAME_SPOT = 0.5;
/** The spacing changes in steps of this ratio, so that a live map is not redrawn whole for every answer. */
const STEP = 1.06;

/**
 * Neither neighbours nor a move can be less than a space apart, so the smaller of the two typical distances is taken.
 */
function spacingOf(points: Pick<Path, 'at' | 'to'>[], photo: Size): number {
  const short = Math.min(photo.width, photo.height);
  const isReal = (length: number): boolean => length > short * JITTER;
  const gaps = points.map(({ at }) => Math.min(...points.map((other) => distance(at, other.at)).filter(isReal)));
  const lengths = points.flatMap(({ at, to }) => (to ? distance(at, to) : [])).filter(isReal);
  const share = clamp(Math.min(median(gaps) ?? short, median(lengths) ?? short) / short, FINEST, COARSEST);
  return short * STEP ** Math.round(Math.log(share) / Math.log(STEP));
}

/** Groups of two or more in which each is linked to another. */
export function linkedGroups<T>(things: T[], linked: (a: T, b: T) => boolean): T[][] {
  const left = new Set(things);
  const groups: T[][] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const member of group) {
      left.delete(member);
      for (const other of left) if (linked(member, other)) group.add(other);
    }
    if (group.size > 1) groups.push(things.filter((thing) => group.has(thing)));
  }
  return groups;
}

function flagsOf(paths: Path[], near: (a: Vector | null, b: Vector | null) => boolean, error: number): Flag[] {
  const live = paths.filter(({ kind }) => kind !== 'ruled' && kind !== 'out');
  const groups = (kind: Flag['kind'], end: 'at' | 'to', linked: (a: Path, b: Path) => boolean): Flag[] =>
    linkedGroups(live, linked).map((group) => ({
      kind,
      moves: group.map(({ move }) => move),
      spot: middle(group.flatMap((path) => path[end] ?? [])),
    }));
  const arrivals = live.flatMap(({ kind, move, at }): Flag[] => {
    const coming = kind === 'stays' ? live.filter(({ to }) => near(to, at)).map((path) => path.move) : [];
    return coming.length > 0 ? [{ kind: 'arrival', moves: [...coming, move], spot: at }] : [];
  });
  return [
    // Pieces may stand much closer than most do, so only points within a model's error of each other are one claim.
    ...groups('claim', 'at', (a, b) => near(a.at, b.at) && distance(a.at, b.at) < error),
    ...groups('meet', 'to', (a, b) => near(a.to, b.to)),
    ...groups('swap', 'at', (a, b) => near(a.to, b.at) && near(b.to, a.at) && !near(a.at, b.at)),
    ...arrivals,
  ];
}

/** A move with no point for where it stands has no path. */
export function surveyMoves(moves: Move[], photo: Size): Survey {
  const points = moves.flatMap((move) => {
    const { at, to } = move.answer ?? {};
    return at ? { move, at: inPixels(at, photo), to: to ? inPixels(to, photo) : null } : [];
  });
  const spacing = spacingOf(points, photo);
  const near = (a: Vector | null, b: Vector | null): boolean => !!a && !!b && distance(a, b) < spacing * SAME_SPOT;
  const paths = points.map(({ move, at, to }): Path => {
    const still = { move, at, to: null, via: [], aim: null };
    if (move.benched || move.ruling) return { ...still, kind: move.benched || move.ruling?.struck ? 'out' : 'ruled' };
    const aim = move.answer?.aim ? inPixels(move.answer.aim, photo) : null;
    const via = (move.answer?.via ?? []).map((point) => inPixels(point, photo));
    // Models often begin a path with where they stand, or give a point twice.
    const bends = via.filter((bend, index) => !near(bend, via[index - 1] ?? at));
    if (near(bends.at(-1) ?? null, to)) bends.pop();
    if (!to || (near(at, to) && bends.length === 0)) return { ...still, aim, kind: to ? 'stays' : 'stands' };
    return { move, at, to, via: bends, aim, kind: 'goes' };
  });
  return { paths, spacing, flags: flagsOf(paths, near, Math.min(photo.width, photo.height) * JITTER) };
}
