// The roster: who stands where in a turn's photo, and what to ask next. It is worked out afresh from what is stored, so
// a first turn, a retry, a cancel, an undo and a restart are all the same case.
import type { Move, Point } from '../types.ts';
import { planCalls, type RollCall } from './calls.ts';
import { crossChecked } from './cross-check.ts';
import { type Settlement, settleGroup, type Verdict } from './group.ts';
import { type Group, groupsOf, type Member, type TurnRecord } from './members.ts';
import type { LastSeen } from './whereabouts.ts';

export type { TurnRecord };

export interface Place {
  slot: number;
  pieceId: number | null;
  group: string;
  /** Undefined for a piece that is lost, or that has yet to be found. */
  at: Point | 'off' | undefined;
  /** What the next turn starts from. */
  lastSeen: LastSeen;
}

/** A change that is due to a move: it is told where it stands, or answers again, or is lost or off the board. */
export interface Placing extends Omit<Verdict, 'member'> {
  move: Move;
  /** Where a lost piece was said to stand, as another was too. */
  disputed: Point | undefined;
}

export interface Roster {
  places: Place[];
  placings: Placing[];
  /** The moves that wait for a second look. */
  doubted: Move[];
  calls: RollCall[];
  /** Every spot that is known for a group, with the piece that stands there. */
  spotsOf(group: string): { at: Point; holder: Move | undefined }[];
}

function lastSeenOf({ turn }: TurnRecord, { spots }: Group, member: Member, at: Place['at']): LastSeen {
  const { earlier, pinned, wasOff } = member.piece.whereabouts ?? {};
  const { answer, ruling } = member.move ?? {};
  // A struck "off the board" did not happen, so the piece is where it was last seen.
  if (!at || (at === 'off' && ruling?.struck)) return { earlier, pinned, wasOff };
  if (at === 'off') return { wasOff: true };
  // A move that was chosen from another piece's place says nothing of where this one goes.
  const isOwnMove = [member.from, answer?.at].every((point) => !point || spots.areOne(point, at));
  const to = isOwnMove && !ruling?.struck ? (answer?.to ?? null) : null;
  return { earlier: { turnId: turn.id, photoSize: turn.photoSize, at, to, ruling: ruling?.text ?? '' }, pinned };
}

function spotsIn({ spots }: Group, { places }: Settlement): ReturnType<Roster['spotsOf']> {
  const held = [...places].flatMap(([{ move }, at]) => (at === 'off' ? [] : { at, holder: move }));
  const listed = spots.listed.map((at) => ({ at, holder: held.find((each) => spots.under(each.at) === at)?.holder }));
  return [...listed, ...held.filter(({ at }) => !spots.under(at))];
}

/** `busy` names the groups that have a call under way. Nothing is decided for them until it is in. */
export function rosterOf(record: TurnRecord, busy: ReadonlySet<string> = new Set()): Roster {
  const settled = crossChecked(groupsOf(record)).map((group) => ({ group, ...settleGroup(group) }));
  const due = settled.filter(({ group }) => !busy.has(group.name));
  const isFlagged = ({ piece }: Member): boolean => piece.whereabouts?.doubted === true;
  return {
    places: settled.flatMap(({ group, places }) =>
      group.members.map((member) => {
        const { slot, pieceId } = member;
        const at = places.get(member);
        return { slot, pieceId, group: group.name, at, lastSeen: lastSeenOf(record, group, member, at) };
      }),
    ),
    placings: due
      .flatMap(({ verdicts }) => verdicts)
      .flatMap(({ member: { move, claim }, found, why }) =>
        move ? { move, found, why, disputed: found === 'lost' && claim !== 'off' ? claim : undefined } : [],
      ),
    doubted: settled
      .flatMap(({ group, doubted }) => (busy.has(group.name) ? group.members.filter(isFlagged) : doubted))
      .flatMap(({ move }) => move ?? []),
    calls: planCalls(
      due.flatMap(({ search }) => search ?? []),
      record.turn.photoSize,
    ),
    spotsOf: (name) => settled.flatMap((each) => (each.group.name === name ? spotsIn(each.group, each) : [])),
  };
}
