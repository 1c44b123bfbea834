// Settles one group: what still has to be asked, and then who stands where. No piece is put in a place by guesswork.
import { isInPhoto } from '../alignment.ts';
import type { Found, Point, Sighting } from '../types.ts';
import type { RollCall, Search } from './calls.ts';
import type { Setting } from './expectation.ts';
import { type Entry, type Match, matchGroup } from './match.ts';
import type { Group, Member, TurnRecord } from './members.ts';

/** `found` is null for a piece that has to find itself. `why` is a sentence for any piece that gets no point. */
export interface Verdict {
  entry: Entry;
  found: Found | null;
  why: string;
}

export interface Settlement extends Match {
  group: Group;
  /** Whether a list has been read, or every piece followed, so that a piece with no spot was really not seen. */
  isSeen: boolean;
  /** One for each piece whose place is decided. */
  verdicts: Verdict[];
  /** The pieces that wait for a second look. */
  doubted: Member[];
  search?: Search;
}

const WHY = {
  missing: 'The roll call does not see it in this photo.',
  unseen: 'The roll call saw no piece of one type.',
  unanswered: 'The roll call left one type of piece out.',
  unfollowed: 'The roll call could not tell which piece it is.',
  short: 'The roll call saw too few of its type, so no spot was left for it.',
};

const missedBy = ({ piece }: Member): number => piece.whereabouts?.missed ?? 0;

/** A piece that nothing tells from the others of its group, so that any spot will do for it. */
function isNew({ member: { piece } }: Entry): boolean {
  return !piece.whereabouts?.earlier && !piece.marker;
}

/** A piece that has a place of its own, if only we knew where. */
function isUntraced(entry: Entry): boolean {
  return !isNew(entry) && entry.expected.places.length === 0;
}

/** Whether the group needs a list in this turn. */
export function isListed({ members }: Group): boolean {
  return members.some((member) => member.piece.whereabouts?.by === 'roll-call' || member.bystander?.isSought);
}

/**
 * The match gives spots to pieces that could be anywhere, but cannot say which is whose. New pieces get them row by row,
 * in the order that they were made. Any other piece gets one only by elimination.
 */
function dealSpots({ entries, spots, free }: Match): void {
  const pool = entries.filter(({ expected, member }) => expected.places.length === 0 && !member.told);
  const takers = pool.filter(({ spot, expected }) => spot || expected.missing < 1);
  const given = takers.flatMap(({ spot }) => spot ?? []);
  const offered = [...given, ...free.filter((spot) => given.every(({ votes }) => spot.votes >= votes))];
  const isGuess = takers.some(isUntraced) && (takers.length > 1 || offered.length > 1);
  offered.sort((a, b) => spots.indexOf(a) - spots.indexOf(b));
  takers.sort((a, b) => (a.member.pieceId ?? 0) - (b.member.pieceId ?? 0));
  for (const entry of takers) entry.spot = isGuess ? undefined : offered.shift();
  free.splice(0, free.length, ...offered);
}

function isInDoubt(entry: Entry, { spotAt }: Match, hasSpare: boolean): boolean {
  const { member, spot, place, rival, isLoose } = entry;
  if (member.told || member.bystander?.benched === 'by-players') return false;
  if (!spot) return missedBy(member) < 2 || hasSpare;
  const followed = member.followed.at(-1);
  if (followed && (typeof followed === 'string' || spotAt(followed) !== spot)) return true;
  return isNew(entry) ? hasSpare : !place || rival !== undefined || isLoose === true || missedBy(member) > 1;
}

function verdictOn(entry: Entry, { spots, free, spotAt }: Match, failure: string | undefined): Verdict {
  const { member, spot, expected } = entry;
  const verdict = (found: Verdict['found'], why = ''): Verdict => ({ entry, found, why });
  if (spot) return verdict({ x: spot.x, y: spot.y });
  // A call that failed is no sign that a piece is missing.
  const isUnknown = failure && spots.length === 0 && member.followed.at(-1) !== 'off';
  if (isUnknown ? missedBy(member) > 1 : expected.missing > 1) return verdict('off', WHY.missing);
  if (spots.length === 0 && (failure || isNew(entry))) return verdict(null, failure ?? WHY.unseen);
  if (isNew(entry)) return verdict('lost', WHY.short);
  // A player who says that the piece is there knows better than a list.
  const { present } = member.piece.whereabouts ?? {};
  const place = expected.places.find(({ at }) => present && isInPhoto(at) && !spotAt(at));
  if (place) return verdict(place.at);
  return present || (isUntraced(entry) && free.length > 0)
    ? verdict('lost', WHY.unfollowed)
    : verdict('off', WHY.missing);
}

/** `aligning` names the earlier photos whose alignment is still to come. */
export function settleGroup(
  group: Group,
  { sightings }: TurnRecord,
  setting: Setting,
  { underWay, aligning }: { underWay: RollCall[]; aligning: number[] },
): Settlement {
  const { name, members } = group;
  const lists = sightings.flatMap(({ lists }) => lists.flatMap(([of, spots]) => (of === name ? [spots] : [])));
  const match = matchGroup(group, lists, setting);
  dealSpots(match);
  const isSeen = lists.length > 0 || match.entries.every(({ member }) => member.followed.length > 0);
  const undecided: Settlement = { ...match, group, isSeen, verdicts: [], doubted: [] };
  if (!isListed(group)) return undecided;

  // A retry wants calls of its own, made after it was asked for.
  const after = Math.max(0, ...members.map(({ waits, piece }) => (waits && piece.whereabouts?.after) || 0));
  const isFor = ({ groups = [], slots }: Pick<Sighting, 'groups' | 'slots'>): boolean =>
    groups.includes(name) || members.some(({ slot }) => slots.includes(slot));
  const made = [...sightings.filter(({ id }) => id > after), ...underWay].filter(isFor);
  const isAligning = ({ piece }: Member): boolean => aligning.includes(piece.whereabouts?.earlier?.turnId ?? 0);
  const needsNumber = (entry: Entry): boolean => !isNew(entry) && !entry.member.carried && !isAligning(entry.member);
  const unasked = match.entries.filter(
    (entry) =>
      needsNumber(entry) && missedBy(entry.member) < 2 && !made.some(({ slots }) => slots.includes(entry.member.slot)),
  );
  const listed = !made.some(({ groups }) => groups?.includes(name));
  const isWanted = members.some((member) => member.waits || member.bystander?.isSought);
  if ((listed && isWanted) || (unasked.length > 0 && !listed))
    return { ...undecided, search: { group, round: 0, listed, numbered: unasked.map(({ member }) => member) } };
  const isBusy = underWay.some(({ groups, slots, round }) => round === 0 && isFor({ groups, slots }));
  if (isBusy || members.some(isAligning)) return undecided;

  const fault = sightings.findLast((each) => isFor(each) && each.failure)?.failure;
  // A call for several groups may answer for only some.
  const failure = fault ?? (isSeen ? undefined : WHY.unanswered);
  const hasSpare = match.free.length > members.filter(({ isOut, bystander }) => isOut && bystander).length;
  const inDoubt = match.entries.filter((entry) => isInDoubt(entry, match, hasSpare));
  const isLooking = underWay.some(isFor);
  const hasLooked = sightings.some((each) => each.round > 0 && isFor(each));
  const mayLook = !hasLooked && !isLooking && (isSeen || !fault) && (hasSpare || inDoubt.length > 0);
  // A piece with a marker that is still finding itself may settle which spots are free.
  const isEarly = match.entries.some(
    (entry) => isUntraced(entry) && entry.member.move?.answer === null && !entry.member.waits && !entry.member.told,
  );
  const waiting = mayLook || isLooking ? inDoubt : isEarly ? match.entries.filter(({ spot }) => !spot) : [];
  const numbered = inDoubt.filter(needsNumber).map(({ member }) => member);
  return {
    ...undecided,
    verdicts: match.entries
      .filter((entry) => !waiting.includes(entry))
      .map((entry) => verdictOn(entry, match, failure)),
    doubted: waiting.map(({ member }) => member),
    search: mayLook ? { group, round: 1, listed: true, numbered } : undefined,
  };
}

/** The place that counts for a piece, once its group is settled. */
export function placeOf({ entries }: Settlement, member: Member): Point | undefined {
  const entry = entries.find((each) => each.member === member);
  return entry ? entry.spot && { x: entry.spot.x, y: entry.spot.y } : member.fixed;
}
