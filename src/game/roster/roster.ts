// The roster: who stands where in a turn's photo, and what to ask next. It is worked out afresh from what is stored, so
// a first turn, a retry, a cancel, an undo and a restart are all the same case.
import { isInPhoto } from '../alignment.ts';
import type { Bystander, Found, Habits, Move, Point, Query } from '../types.ts';
import { planCalls, type RollCall } from './calls.ts';
import { MOST_ASTRAY, shareAstray, withAxesSwapped } from './checks.ts';
import { guessOf } from './expectation.ts';
import { isListed, placeOf, type Settlement, settleGroup, type Verdict } from './group.ts';
import { learn, reachOf } from './habits.ts';
import { groupsOf, type Member, type TurnRecord } from './members.ts';
import { nearest } from './spots.ts';
import { lastSeenOf, lessonsOf } from './traces.ts';
import { isAbsent, isWatched, type LastSeen, lastSeenIn } from './whereabouts.ts';

export type { TurnRecord };

/** What a run has begun, and has yet to store. */
export interface UnderWay {
  calls: RollCall[];
  /** The points from which pieces were given a head start, by the ids of their moves. */
  headStarts: ReadonlyMap<number, Point>;
}

/** A change that is due to a move: it is told where it stands, or answers again, or is lost or missing. */
export interface Placing {
  moveId: number;
  found: Found | null;
  why: string;
}

export interface Roster {
  /** `at` is undefined for a piece that has no place. `lastSeen` is what the next turn starts from. */
  places: { slot: number; pieceId: number | null; at: Point | undefined; lastSeen: LastSeen }[];
  habits: Habits;
  /** The lists gainsay the alignments. Either this model swaps x and y, or with no model the alignments are wrong. */
  mistake: { swappedBy: string | undefined } | undefined;
  placings: Placing[];
  /** Pieces that a photo benched, and that are seen again. */
  returns: { bystander: Bystander; at: Point }[];
  /** What the tables say of each move's place, by the move's id. */
  notes: Map<number, { doubted: boolean; query: Query | undefined }>;
  /** The earlier photos to align to this one, and the calls to make. */
  aligning: number[];
  calls: RollCall[];
  /** Where the pieces that wait are expected, if that is sure enough to ask them before their list is in. */
  guesses: Map<number, Point>;
  /** Every spot that is known for a group, with the piece that stands there. */
  spotsOf(group: string): { at: Point; holder: Move | undefined }[];
}

/** Traces are carried from no more than this many photos. Nearly always they are all in the latest. */
const MOST_ALIGNMENTS = 3;
/** No piece gets a head start while fewer of the game's guesses than this have been right. */
const LEAST_GUESSED = 0.8;

function photosToAlign(members: Member[], { alignments }: TurnRecord): number[] {
  const sought = members.filter(
    ({ bystander }) => bystander?.benched !== 'by-photo' || isWatched(bystander.whereabouts),
  );
  const ids = sought.flatMap(({ piece }) => piece.whereabouts?.earlier?.turnId ?? []);
  const newest = [...new Set(ids)].sort((a, b) => b - a).slice(0, MOST_ALIGNMENTS);
  return newest.filter((id) => !alignments.some(({ fromId }) => fromId === id));
}

/** Whether every piece has answered that it is not in the photo, and no list has seen one either. */
function showsNone(members: Member[], { sightings }: TurnRecord): boolean {
  const moves = members.flatMap(({ move }) => move ?? []);
  const isNews = moves.some(({ answer, piece }) => answer?.state === 'off' && (piece.whereabouts?.missed ?? 0) < 2);
  return (
    isNews && moves.every(isAbsent) && sightings.every(({ lists }) => lists.every(([, spots]) => spots.length === 0))
  );
}

function settleAll(record: TurnRecord, underWay: RollCall[]): { settled: Settlement[]; aligning: number[] } {
  const groups = groupsOf(record);
  const everyone = groups.flatMap(({ members }) => members);
  const listed = record.sightings.flatMap(({ lists }) => lists.flatMap(([, spots]) => spots));
  const setting = { photo: record.turn.photoSize, habits: record.habits, everyone, listed };
  const needsAlignment = groups.some(isListed) || showsNone(everyone, record);
  const aligning = needsAlignment ? photosToAlign(everyone, record) : [];
  return { settled: groups.map((group) => settleGroup(group, record, setting, { underWay, aligning })), aligning };
}

function placingOf({ spotAt }: Settlement, { entry, found, why }: Verdict, { headStarts }: UnderWay): Placing[] {
  const { move, open, waits, told } = entry.member;
  if (!move || !open) return [];
  if (!entry.spot) return waits || told ? [{ moveId: move.id, found, why }] : [];
  if (told && spotAt(told) === entry.spot) return [];
  // The piece keeps the point that it was really given.
  const guess = headStarts.get(move.id);
  const agrees = guess && spotAt(guess) === entry.spot && guess.x === entry.place?.at.x;
  return [{ moveId: move.id, found: agrees ? guess : found, why }];
}

function queryOf(settled: Settlement, member: Member, record: TurnRecord): Query | undefined {
  const { rival, spot, expected } = settled.entries.find((entry) => entry.member === member) ?? {};
  const named = ({ pieceId, move, bystander }: Member): Query['other'] => ({
    pieceId,
    name: move?.piece.name ?? bystander?.name ?? 'another',
  });
  if (member.move?.answer?.state !== 'off') {
    const maySwap =
      spot && rival && member.told && (rival.member.move || (rival.spot && !rival.member.bystander?.benched));
    return maySwap ? { kind: 'swap', other: named(rival.member), at: placeOf(settled, rival.member) } : undefined;
  }
  const others = settled.group.members.flatMap((other) => {
    const at = placeOf(settled, other);
    return at ? { ...at, other } : [];
  });
  const reach = reachOf(record.habits);
  const over = expected?.places.map(({ at }) => nearest(others, at, record.turn.photoSize, reach)).find(Boolean);
  if (!over || expected?.places.some(({ isCovered }) => isCovered)) return undefined;
  return { kind: 'stack', other: named(over.other), at: { x: over.x, y: over.y } };
}

function guessesOf({ entries, isSeen }: Settlement, { habits }: TurnRecord): [number, Point][] {
  if (isSeen || habits.guessed < LEAST_GUESSED) return [];
  return entries.flatMap(({ member: { move, waits, carried }, expected }) => {
    const guess = waits && carried && !carried.misguessed && guessOf(expected);
    return move && guess && isInPhoto(guess) ? [[move.id, guess]] : [];
  });
}

function mistakeIn(settled: Settlement[], record: TurnRecord): Roster['mistake'] {
  if (shareAstray(settled) <= MOST_ASTRAY) return undefined;
  const isSwapped = !record.habits.swapped && shareAstray(settleAll(withAxesSwapped(record), []).settled) === 0;
  return { swappedBy: isSwapped ? record.sightings.at(-1)?.model : undefined };
}

export function rosterOf(stored: TurnRecord, underWay: UnderWay = { calls: [], headStarts: new Map() }): Roster {
  // In the turn that shows the model to swap its axes, the traces and the first lists are still the wrong way round.
  const record = stored.habits.swapped?.turnId === stored.turn.id ? withAxesSwapped(stored) : stored;
  const { settled, aligning } = settleAll(record, underWay.calls);
  const all = settled.flatMap((each) => each.group.members.map((member) => ({ each, member })));
  // If the board is the same and few pieces were on it, or the table has been told once, they were all captured.
  const living = all.filter(({ member }) => member.move && !member.piece.whereabouts?.missed);
  const wasTold = all.some(({ member }) => member.piece.whereabouts?.afterStray);
  const isSameBoard = (living.length < 3 || wasTold) && record.alignments.some(({ homography }) => homography);
  const isStray =
    !isSameBoard &&
    showsNone(
      all.map(({ member }) => member),
      record,
    );
  const verdicts = settled.flatMap((each) => each.verdicts.map((verdict) => ({ each, verdict })));
  return {
    places: all.map(({ each, member }) => {
      const { slot, pieceId, piece } = member;
      const lastSeen = isStray
        ? { ...lastSeenIn(piece.whereabouts), afterStray: true }
        : lastSeenOf(each, member, record);
      return { slot, pieceId, at: placeOf(each, member), lastSeen };
    }),
    habits: learn(
      record.habits,
      settled.flatMap((each) => lessonsOf(each, record)),
    ),
    mistake: mistakeIn(settled, record),
    placings: verdicts.flatMap(({ each, verdict }) => placingOf(each, verdict, underWay)),
    returns: verdicts.flatMap(({ verdict: { entry, found } }) =>
      entry.member.bystander?.benched === 'by-photo' && found && typeof found === 'object'
        ? { bystander: entry.member.bystander, at: found }
        : [],
    ),
    notes: new Map(
      all.flatMap(({ each, member }) => {
        const query = isStray ? { kind: 'stray' as const } : queryOf(each, member, record);
        return member.move ? [[member.move.id, { doubted: each.doubted.includes(member), query }]] : [];
      }),
    ),
    aligning,
    calls: planCalls(
      settled.flatMap(({ search }) => search ?? []),
      record,
    ),
    guesses: new Map(settled.flatMap((each) => guessesOf(each, record))),
    spotsOf: (name) => {
      const each = settled.find(({ group }) => group.name === name);
      const held = each?.group.members.flatMap((member) => {
        const at = placeOf(each, member);
        return at ? { at, holder: member.move } : [];
      });
      const listed = each?.spots.map((at) => ({ at, holder: held?.find((one) => each.spotAt(one.at) === at)?.holder }));
      return [...(listed ?? []), ...(held ?? []).filter(({ at }) => !each?.spotAt(at))];
    },
  };
}
