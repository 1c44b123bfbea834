// Checks the alignments against the lists. When the two disagree, either the model or the alignment is the wrong way round.
import type { Point, Sighting, SoughtPiece } from '../types.ts';
import type { Settlement } from './group.ts';
import type { TurnRecord } from './members.ts';

/** Fewer pieces than this are astray by chance. */
const FEWEST_ASTRAY = 3;
/** In a crowd, even a wrong alignment finds some look-alike at the places of two pieces in three. */
export const MOST_ASTRAY = 0.3;

/** The share of the pieces that said where they were going, and are seen to be at neither end of that. */
export function shareAstray(settled: Settlement[]): number {
  let [astray, all] = [0, 0];
  for (const { entries, free, isSeen } of settled) {
    const known = entries.filter(
      ({ member: { carried, piece } }) => isSeen && carried?.to && !carried.ruling && !piece.whereabouts?.missed,
    );
    const placed = known.filter(({ spot }) => spot);
    // A piece with no spot may be hidden or captured, so it counts only if a spot is left over for it.
    const unplaced = Math.min(known.length - placed.length, free.length);
    astray += placed.filter(({ place }) => !place).length + unplaced;
    all += placed.length + unplaced;
  }
  return astray < FEWEST_ASTRAY ? 0 : astray / all;
}

function swap<T extends Point>(point: T): T {
  return { ...point, x: point.y, y: point.x };
}

function withSwappedTrace<T extends SoughtPiece>(piece: T): T {
  const { whereabouts } = piece;
  if (!whereabouts?.earlier) return piece;
  const { at, to, aim } = whereabouts.earlier;
  const earlier = { ...whereabouts.earlier, at: swap(at), to: to && swap(to), aim: aim && swap(aim) };
  return { ...piece, whereabouts: { ...whereabouts, earlier } };
}

function swapSighting(sighting: Sighting): Sighting {
  if (sighting.swapped) return sighting;
  const followed = Object.entries(sighting.followed).map(([slot, found]) => [
    slot,
    typeof found === 'object' ? swap(found) : found,
  ]);
  const lists = sighting.lists.map(([group, spots]): Sighting['lists'][number] => [group, spots.map(swap)]);
  return { ...sighting, followed: Object.fromEntries(followed), lists };
}

/** The record as it would be if the model had been giving y where we read x, and x where we read y. */
export function withAxesSwapped(record: TurnRecord): TurnRecord {
  return {
    ...record,
    moves: record.moves.map((move) => ({ ...move, piece: withSwappedTrace(move.piece) })),
    bystanders: record.bystanders.map(withSwappedTrace),
    sightings: record.sightings.map(swapSighting),
  };
}
