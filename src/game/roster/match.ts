// Matches one group's pieces to its spots at the least total cost, by the Hungarian method.
import { munkres } from 'munkres';
import type { Point } from '../types.ts';
import { type Expectation, expectationOf, likelihood, type Place, type Setting } from './expectation.ts';
import { reachOf } from './habits.ts';
import type { Group, Member } from './members.ts';
import { joinLists, nearest, type SeenSpot, withStacks } from './spots.ts';

/** A piece that takes part in a match. `spot` is undefined if it got none. */
export interface Entry {
  member: Member;
  expected: Expectation;
  spot?: SeenSpot;
  /** The place, of those expected, at which its spot is. */
  place?: Place;
  /** A piece that would cost about the same in its place. */
  rival?: Entry;
  /** A free spot would cost about the same as its own. */
  isLoose?: boolean;
}

export interface Match {
  entries: Entry[];
  spots: SeenSpot[];
  /** The spots that nobody got, without those that a second list did not bear out. */
  free: SeenSpot[];
  spotAt(point: Point): SeenSpot | undefined;
}

/** How many false spots there are in a unit of area: of those in the only list, in every list, and in some. */
const FALSE_SPOTS = { only: 0.1, every: 0.02, some: 1 };
/** The same for a stack's second place, and for a place under a piece that no list has counted. */
const [FALSE_COUNTS, UNCOUNTED] = [0.3, 30];
/** A cost is minus the logarithm of the odds. Two matchings that are nearer than this are about equal. */
const ABOUT_EQUAL = 3;
/** What a piece saves by keeping the spot that it was told, so that a slight doubt does not make it answer again. */
const FOR_STAYING = 3;
const NEVER = 1000;
/** A tap on the photo may be this far from the spot that it means. */
const TAP_REACH = 0.05;

/** A list is what a roll call saw. A followed piece adds a spot only where no list has one. */
function spotsOf({ members }: Group, lists: Point[][], { photo, habits }: Setting): SeenSpot[] {
  const listed = joinLists(lists, photo, reachOf(habits));
  const said = members.flatMap(
    ({ followed, told }) => followed.findLast((each) => typeof each === 'object') ?? told ?? [],
  );
  const unlisted = said.filter((point) => !nearest(listed, point, photo, reachOf(habits)));
  return [...listed, ...withStacks(unlisted, photo).map(({ x, y }) => ({ x, y, votes: 0 }))];
}

/** How little more it must cost to swap two pieces, for the table to be asked. */
function marginFor(a: Entry, b: Entry): number {
  if (a.spot === b.spot || [a, b].some(({ expected }) => expected.places.length === 0)) return Number.NEGATIVE_INFINITY;
  // Beside a missing piece the sheet has a question already. A piece that is astray makes any match less sure.
  if (!a.spot || !b.spot) return ABOUT_EQUAL / 2;
  return a.place && b.place ? ABOUT_EQUAL : ABOUT_EQUAL * 1.7;
}

export function matchGroup(group: Group, lists: Point[][], setting: Setting): Match {
  const { photo, habits } = setting;
  const spots = spotsOf(group, lists, setting);
  const spotAt = (point: Point): SeenSpot | undefined =>
    nearest(spots, point, photo, Math.max(TAP_REACH, reachOf(habits)));
  const doubtOf = ({ votes }: SeenSpot): number =>
    votes < Math.min(2, lists.length) ? FALSE_SPOTS.some : votes > 1 ? FALSE_SPOTS.every : FALSE_SPOTS.only;

  // A pin takes its spot even from a move that was acted on. A pin that says "stacked" takes it from nobody.
  const pins = group.members.flatMap(({ fixed, piece }) =>
    fixed && piece.whereabouts?.by === 'pin' && !piece.whereabouts.stacked ? (spotAt(fixed) ?? []) : [],
  );
  const holds = ({ fixed, piece }: Member): boolean =>
    fixed !== undefined && (piece.whereabouts?.by === 'pin' || !pins.some((spot) => spot === spotAt(fixed)));
  const held = group.members.flatMap((member) =>
    member.fixed && holds(member) && !member.piece.whereabouts?.stacked ? spotAt(member.fixed) : [],
  );
  const entries = group.members
    .filter((member) => !member.isOut && !holds(member))
    .map((member): Entry => ({ member, expected: expectationOf(member, setting) }));
  const kept = new Map(entries.map((entry) => [entry, entry.member.told && spotAt(entry.member.told)]));
  const rejected = group.rejected.map(spotAt).filter((spot) => ![...kept.values()].includes(spot));

  const mayHide = entries.some(({ member }) => member.piece.whereabouts?.earlier?.stacked);
  const seats = spots
    .filter((spot) => !rejected.includes(spot))
    .flatMap((spot) => {
      const counted = Array.from({ length: spot.count ?? 1 }, (_, level) => (level > 0 ? FALSE_COUNTS : doubtOf(spot)));
      const left = counted.slice(held.filter((each) => each === spot).length);
      return [...left, ...(mayHide ? [UNCOUNTED] : [])].map((doubt) => ({ spot, doubt }));
    });
  // Each piece has a column of its own for being missing, after those of the seats.
  const costs = entries.map(({ member, expected }) => [
    ...seats.map(({ spot, doubt }) =>
      doubt === UNCOUNTED && !member.piece.whereabouts?.earlier?.stacked
        ? NEVER
        : Math.min(NEVER, -Math.log(likelihood(expected, spot, setting) / doubt)),
    ),
    ...entries.map(() => -Math.log(expected.missing)),
  ]);
  const loyal = entries.map((entry, row) =>
    (costs[row] ?? []).map(
      (cost, column) => cost - (seats[column]?.spot === (kept.get(entry) ?? null) ? FOR_STAYING : 0),
    ),
  );
  const columns = new Map(munkres(loyal));
  const taken = new Set(columns.values());
  const freeColumns = seats.flatMap(({ doubt }, column) =>
    doubt <= FALSE_SPOTS.only && !taken.has(column) ? column : [],
  );

  /** What it would cost more to give the piece in this row that column. */
  const dearer = (row: number, column = 0): number =>
    (costs[row]?.[column] ?? 0) - (costs[row]?.[columns.get(row) ?? 0] ?? 0);
  for (const [row, entry] of entries.entries()) {
    const { places } = entry.expected;
    entry.spot = seats[columns.get(row) ?? -1]?.spot;
    const at =
      entry.spot &&
      nearest(
        places.map((place) => place.at),
        entry.spot,
        photo,
        reachOf(habits),
      );
    entry.place = places.find((place) => place.at === at);
    entry.isLoose = places.length > 0 && freeColumns.some((column) => dearer(row, column) < ABOUT_EQUAL);
  }
  for (const [row, entry] of entries.entries()) {
    const [closest] = entries
      .map((other, index) => ({ other, more: dearer(row, columns.get(index)) + dearer(index, columns.get(row)) }))
      .filter(({ other, more }) => more < marginFor(entry, other))
      .sort((a, b) => a.more - b.more);
    entry.rival = closest?.other;
  }
  return { entries, spots, free: freeColumns.flatMap((column) => seats[column]?.spot ?? []), spotAt };
}
