// Settles one group. One piece has one place; a piece in doubt is looked for again, and never put in another's place.
import type { Found, Point } from '../types.ts';
import { type Group, type Member, pointOf, WEIGHT } from './members.ts';
import { isChecked } from './whereabouts.ts';

/** What a group needs a model to find. */
export interface Search {
  group: Group;
  round: number;
  /** The pieces that it is made for. */
  subjects: Member[];
  /** Those to follow from their traces, or to find by their markers. */
  numbered: Member[];
  listed: boolean;
}

/** `found` is null for a piece that has to find itself. `why` is a sentence for any piece that gets no point. */
export interface Verdict {
  member: Member;
  found: Found | null;
  why: string;
}

export interface Settlement {
  places: Map<Member, Point | 'off'>;
  verdicts: Verdict[];
  /** The pieces that wait for a second look. */
  doubted: Member[];
  search?: Search;
}

const MOST_SECOND_LOOKS = 2;

const WHY = {
  off: 'The roll call no longer sees it in play.',
  unseen: 'The roll call saw no piece of one type.',
  disputed: 'The roll call could not tell it from another of its type.',
  unfollowed: 'The roll call could not tell which piece it is.',
  short: 'The roll call saw too few of its type, so no spot was left for it.',
};

/** Whether a roll call has something to know this very piece by. Other pieces of a group are interchangeable. */
function hasClue({ trace, piece }: Member): boolean {
  return trace !== undefined || piece.marker !== '';
}

/** The claims that no other disputes. With the roll call off, only a pin disputes a piece's word. */
function undisputed({ members, spots, sightings }: Group): Settlement['places'] {
  const checks = sightings.length > 0 || members.some(({ piece }) => isChecked(piece));
  const loses = (member: Member, point: Point): boolean =>
    members.some((other) => {
      const mayWin = other.weight === WEIGHT.pin || (checks && other.weight >= member.weight);
      const rival = other !== member && mayWin && pointOf(other);
      return rival && spots.areOne(point, rival) && !spots.mayStack(member.trace, other.trace);
    });
  const places: Settlement['places'] = new Map();
  for (const member of members) {
    const { claim, weight } = member;
    if (claim && (claim === 'off' || weight === WEIGHT.pin || !loses(member, claim))) places.set(member, claim);
  }
  return places;
}

/**
 * Where two pieces choose one square, one is usually held back, and a model may still put both on it. So a new stack
 * stands, but gets one second look.
 */
function newlyStacked({ spots }: Group, places: Settlement['places']): Member[] {
  const standing = [...places].flatMap(([member, at]) => (at === 'off' ? [] : { member, at }));
  return standing.flatMap(({ member, at }) => {
    const isNew = standing.some(
      (other) =>
        other.member !== member && spots.areOne(at, other.at) && !spots.staysStacked(member.trace, other.member.trace),
    );
    return isNew && member.weight === WEIGHT.seen && isChecked(member.piece) ? member : [];
  });
}

function sightingsFor({ sightings }: Group, { slot, piece }: Member): Group['sightings'] {
  return sightings.filter(({ id, slots }) => id > (piece.whereabouts?.after ?? 0) && slots.includes(slot));
}

/** Why a piece that waited for the roll call has to find itself, if it has to. */
function whyUnseen(group: Group, member: Member): string | undefined {
  const [first] = sightingsFor(group, member);
  if (!member.waits || first?.round !== 0) return undefined;
  const isListed = first.lists.some(([name, spots]) => name === group.name && spots.length > 0);
  return first.failure ?? (hasClue(member) || isListed ? undefined : WHY.unseen);
}

/**
 * Gives out the listed spots that nobody stands on, where that is no guess. Returns whether a piece that was off the
 * board may have come back, which a second list has to confirm.
 */
function dealFreeSpots(group: Group, places: Settlement['places'], unplaced: Member[]): boolean {
  const { members, spots, sightings } = group;
  const free = spots.freeOf(members.flatMap((member) => pointOf(member) ?? []));
  const deal = (member: Member): void => {
    const index = free.findIndex((spot) => !member.rejected || !spots.areOne(spot, member.rejected));
    for (const spot of index < 0 ? [] : free.splice(index, 1)) places.set(member, spot);
  };
  const absent = unplaced.filter(({ piece, claim }) => piece.whereabouts?.wasOff && !claim);
  const present = unplaced.filter((member) => !absent.includes(member));
  const [missing, ...alsoMissing] = present.filter(hasClue);
  if (missing) {
    // Any free spot may be this piece's own, so none is dealt by order. One piece and one spot belong together.
    if (missing.open && alsoMissing.length === 0 && present.length === 1 && free.length === 1) deal(missing);
    return false;
  }
  // In the order that the pieces were made, so that pawn 1 gets the first spot whoever owns it.
  const inOrder = (some: Member[]): Member[] =>
    some.filter(({ open }) => open).sort((a, b) => (a.pieceId ?? 0) - (b.pieceId ?? 0));
  for (const member of inOrder(present)) deal(member);
  if (free.length === 0 || present.some((member) => !places.has(member))) return false;
  const lists = sightings.flatMap(({ lists }) => lists.filter(([name]) => name === group.name));
  const earlier = lists.at(-2)?.[1];
  if (!earlier) return inOrder(absent).length > 0;
  const confirmed = free.filter((spot) => earlier.some((point) => spots.under(point) === spot));
  free.splice(0, free.length, ...confirmed);
  for (const member of inOrder(absent)) deal(member);
  return false;
}

/** The verdict on a piece that has a place, unless its move was made from there already. */
function verdictOnPlaced({ spots }: Group, member: Member, place: Point | 'off'): Verdict[] {
  const stands = place !== 'off' && member.from !== undefined && spots.areOne(place, member.from);
  return member.open && !stands ? [{ member, found: place, why: WHY.off }] : [];
}

function verdictOnUnplaced(member: Member): Verdict[] {
  if (member.move?.answer?.state === 'lost') return [];
  if (member.piece.whereabouts?.wasOff) return [{ member, found: 'off', why: WHY.off }];
  return [{ member, found: 'lost', why: member.claim ? WHY.disputed : member.trace ? WHY.unfollowed : WHY.short }];
}

export function settleGroup(group: Group): Settlement {
  const { members, sightings } = group;
  const places = undisputed(group);
  const unplaced = (): Member[] => members.filter((member) => !places.has(member));

  const unsought = members.filter((member) => member.waits && sightingsFor(group, member).length === 0);
  if (unsought.length > 0) {
    // A retry lists the group too, since following alone has failed once.
    const listed = unsought.some(({ trace, piece }) => !trace || piece.whereabouts?.after !== undefined);
    const numbered = unplaced().filter(
      (member) => hasClue(member) && (listed || unsought.includes(member) || (!member.move && member.trace)),
    );
    return { places, verdicts: [], doubted: [], search: { group, round: 0, subjects: unsought, numbered, listed } };
  }

  const unseen = unplaced().flatMap((member): Verdict[] => {
    const why = whyUnseen(group, member);
    if (!why) return [];
    return [member.piece.whereabouts?.wasOff ? { member, found: 'off', why: WHY.off } : { member, found: null, why }];
  });
  const rest = (): Member[] => unplaced().filter((member) => !unseen.some((verdict) => verdict.member === member));
  const mayBeBack = unseen.length === 0 && dealFreeSpots(group, places, rest());
  const verdicts = [...unseen, ...[...places].flatMap(([member, place]) => verdictOnPlaced(group, member, place))];

  const undecided = rest().filter(({ open, piece }) => open && piece.whereabouts?.found !== 'lost');
  const lastLook = sightings.findLast(({ round }) => round > 0);
  const stacked = lastLook ? [] : newlyStacked(group, places);
  const doubted = [
    ...undecided.filter(({ piece, claim }) => !piece.whereabouts?.wasOff || claim || mayBeBack),
    ...stacked,
  ];
  const round = (lastLook?.round ?? 0) + 1;
  // For interchangeable pieces a second look is only another list, and a third would tell nothing new.
  const mayLook = doubted.length > 0 && round <= (doubted.some(hasClue) ? MOST_SECOND_LOOKS : 1) && !lastLook?.failure;
  // A piece that is still finding itself may settle the doubt, or add to it.
  const isEarly = rest().some(({ thinks }) => thinks);
  if (!mayLook && !isEarly)
    return { places, verdicts: [...verdicts, ...undecided.flatMap(verdictOnUnplaced)], doubted: [] };
  const stillOff = undecided.filter((member) => !isEarly && !doubted.includes(member)).flatMap(verdictOnUnplaced);
  const search = isEarly
    ? undefined
    : { group, round, subjects: doubted, numbered: [...rest(), ...stacked].filter(hasClue), listed: true };
  return { places, verdicts: [...verdicts, ...stillOff], doubted, search };
}
