// Where a piece is likely to be, before its group's list is looked at. Every number here is odds, and none is a rule.
import { changedAround } from '../alignment.ts';
import { sum } from '../lists.ts';
import type { Habits, Point, Size } from '../types.ts';
import { estimator } from './estimate.ts';
import { reachOf } from './habits.ts';
import type { Member } from './members.ts';
import { gap, nearest } from './spots.ts';
import { groupOf } from './whereabouts.ts';

export interface Place {
  at: Point;
  odds: number;
  /** It is the end of the piece's chosen move. */
  isMade?: boolean;
  /** So much has changed round it that something, such as a hand, may lie over it. */
  isCovered?: boolean;
}

export interface Expectation {
  /** The likeliest first. It is empty if the piece could be anywhere. */
  places: Place[];
  /** The odds that it is near those places, that it is anywhere else, and that it is not in the photo. */
  nearby: number;
  anywhere: number;
  missing: number;
  /** Another piece chose to go to its place, or to attack it. */
  isThreatened?: boolean;
  /** Which ends of its chosen move look changed. */
  changed?: keyof Habits['played'];
}

export interface Setting {
  photo: Size;
  habits: Habits;
  /** Every piece of the turn, since one of any group may capture. */
  everyone: Member[];
  /** Every spot that a list has seen in this photo. */
  listed: Point[];
}

/** The odds that a piece is missing, by the number of photos running in which it has been. */
const MISSING = [0.03, 3, 30];
/** The same once a player has said that it is there, and if it was probably hidden in the last photo. */
const [MISSING_IF_PRESENT, MISSING_IF_HIDDEN] = [0.001, 0.3];
/** What adds to them if its place is covered. */
const COVERED = 2;
/** How often a piece is somewhere that it did not choose, once people have ruled on its move. */
const ASTRAY_BY_RULING = 0.5;
/** A piece that seems to have left its place, and not to have reached the one that it chose, is likelier to be astray. */
const ASTRAY_IF = { both: 1, start: 4, end: 0.5, neither: 0.5, unknown: 1 };
/** How far "nearby" reaches, and the share of a photo that a board takes up. */
const [NEARBY, BOARD] = [0.1, 0.5];
/** The circles in which change is measured: at a piece, and round it. */
const [AT_A_PIECE, ROUND_A_PIECE] = [0.024, 0.11];
/** The shares of those circles that must differ, for a piece to seem changed and for a place to seem covered. */
const [CHANGE, COVER] = [0.4, 0.6];
/** The bell round a place is this much wider than the scatter, so that one stray point does not decide a match. */
const LENIENCE = 1.25;
/** Two pieces' points are one place if they are within this many times the scatter. */
const SAME = 2.3;
/** The odds that the other pieces' answers give a place, beside the 0.9 of a piece's own. */
const SECOND_OPINION = 0.6;

function coverAt({ changes }: Member, at: Point, { photo, habits, everyone, listed }: Setting): boolean {
  if (nearest(listed, at, photo, reachOf(habits))) return false;
  // Where a hand lay over the earlier photo, the change only shows that it has gone.
  const wasCovered = everyone.some(
    ({ carried }) => carried?.hidden && gap(carried.at, at, photo) < 1.5 * ROUND_A_PIECE,
  );
  return !wasCovered && ((changes && changedAround(changes, at, ROUND_A_PIECE)) ?? 0) > COVER;
}

/** The other pieces that chose to come to a place, or to act on it. */
function comingTo(place: Point, member: Member, { photo, habits, everyone }: Setting): Member[] {
  const isThere = (point: Point | null | undefined): boolean => !!point && gap(point, place, photo) < reachOf(habits);
  return everyone.filter(
    ({ carried, slot, piece }) =>
      slot !== member.slot &&
      carried &&
      (!piece.whereabouts?.missed || carried.hidden) &&
      !isThere(carried.at) &&
      [carried.to, carried.aim].some(isThere),
  );
}

/** An end tells nothing if another piece may have changed it, or if a look-alike may have taken another's place there. */
function endsChanged(member: Member, at: Point, to: Point, setting: Setting): keyof Habits['played'] {
  const { photo, habits, everyone } = setting;
  const [start, end] = [at, to].map((point) => member.changes && changedAround(member.changes, point, AT_A_PIECE));
  if (start === undefined || end === undefined || [at, to].some((point) => coverAt(member, point, setting)))
    return 'unknown';
  const [hasLeft, hasCome] = [start > CHANGE, end > CHANGE];
  const isAlike = ({ piece }: Member): boolean => groupOf(piece) === groupOf(member.piece);
  const standsAtEnd = ({ carried, piece }: Member): boolean =>
    !!carried && !piece.whereabouts?.missed && gap(carried.at, to, photo) < reachOf(habits);
  if (comingTo(at, member, setting).some((other) => hasLeft || isAlike(other))) return 'unknown';
  if (!hasCome && everyone.filter(standsAtEnd).some(isAlike)) return hasLeft ? 'both' : 'neither';
  return hasLeft ? (hasCome ? 'both' : 'start') : hasCome ? 'end' : 'neither';
}

/** With no alignment, a piece is expected where a roll call followed it to. The others' answers are a second opinion. */
function byFollowing(member: Member, missing: number, { photo, habits, everyone }: Setting): Expectation {
  const { followed, bystander } = member;
  const { earlier, present } = member.piece.whereabouts ?? {};
  const played = earlier?.to ? habits.played.unknown : 0;
  const carry = followed.length > 0 ? estimator(member, everyone, photo, habits.played.unknown > 0.5) : undefined;
  const points = followed.filter((found) => typeof found === 'object').toReversed();
  const places: Place[] = points.map((at, age) => ({ at, odds: 0.9 / 3 ** age }));
  if (carry && earlier)
    places.push(
      { at: carry(earlier.at), odds: SECOND_OPINION * (1 - played) },
      { at: carry(earlier.to ?? earlier.at), odds: SECOND_OPINION * played },
    );
  // With too few pieces for that, most photos are taken from about where the last one was.
  else if (earlier && points.length > 0) places.push({ at: earlier.to ?? earlier.at, odds: SECOND_OPINION / 10 });
  const saysOff = followed.at(-1) === 'off' && !present;
  const anywhere = bystander?.benched ? 0 : places.length > 0 ? 0.02 : 1;
  return { places, nearby: 0.05, anywhere, missing: Math.max(missing, saysOff ? 10 : 0) };
}

export function expectationOf(member: Member, setting: Setting): Expectation {
  const { photo, habits } = setting;
  const { carried, followed, bystander } = member;
  const { missed = 0, present, earlier } = member.piece.whereabouts ?? {};
  const missing = present
    ? MISSING_IF_PRESENT
    : earlier?.hidden
      ? MISSING_IF_HIDDEN
      : (MISSING[Math.min(missed, 2)] ?? 0);
  if (!carried || followed.length > 0) return byFollowing(member, missing, setting);

  const { at, ruling, hidden } = carried;
  // A move to another piece's place ends just there. Two readings of one place would tip a close match by chance.
  const others = setting.everyone.flatMap(
    (other) => (other !== member && !other.piece.whereabouts?.missed && other.carried?.at) || [],
  );
  const to =
    carried.to && gap(at, carried.to, photo) > 2 * habits.scatter
      ? (nearest(others, carried.to, photo, SAME * habits.scatter) ?? carried.to)
      : null;
  const changed = to ? (carried.changed ?? endsChanged(member, at, to, setting)) : undefined;
  const played = changed ? habits.played[changed] : 0;
  const ends: Place[] = [{ at, odds: 1 - played }, ...(to && changed ? [{ at: to, odds: played, isMade: true }] : [])];
  const astray = ruling || present ? ASTRAY_BY_RULING : Math.min(0.5, habits.astray * ASTRAY_IF[changed ?? 'unknown']);
  // Other pieces pass over the place of one that is long gone, and must not be taken for it.
  const isGone = missed > 1 && !hidden;
  const places = ends
    .map((end) => ({
      ...end,
      odds: end.odds * (isGone ? 0.1 : 1 - astray),
      isCovered: coverAt(member, end.at, setting),
    }))
    .sort((a, b) => b.odds - a.odds);
  const covered = COVERED * sum(places.map(({ odds, isCovered }) => (isCovered ? odds : 0)));
  const isThreatened = comingTo(at, member, setting).length > 0;
  return {
    places,
    nearby: isGone || bystander?.benched ? 0 : 0.8 * astray,
    anywhere: bystander?.benched ? 0 : isGone ? 0.5 : 0.2 * astray,
    missing: present ? missing : missing + covered + (isThreatened ? habits.taken / (1 - habits.taken) : 0),
    isThreatened,
    changed,
  };
}

/** A bell with long tails, since now and then a model's point is far off. */
function bell(apart: number, width: number): number {
  return (1 + (apart / width) ** 2 / 8) ** -5 / (2 * Math.PI * width ** 2);
}

/** How likely the piece is to be at a point, for each unit of the photo's area. */
export function likelihood(
  { places, nearby, anywhere }: Expectation,
  point: Point,
  { photo, habits }: Setting,
): number {
  const atPlaces = places.map(({ at, odds }) => {
    const apart = gap(at, point, photo);
    return odds * bell(apart, habits.scatter * LENIENCE) + (nearby / places.length) * bell(apart, NEARBY);
  });
  return sum(atPlaces) + anywhere / BOARD;
}

/** Where a piece is, as far as can be told without a list. Undefined if that is no more than a toss of a coin. */
export function guessOf({ places: [best], missing }: Expectation): Point | undefined {
  return best && best.odds / (1 + missing) > 0.6 ? best.at : undefined;
}
