// Shares what the groups need found among small model calls, which all go at once.
import type { Size, SoughtPiece, Trace } from '../types.ts';
import type { Search } from './group.ts';
import type { Member } from './members.ts';

export interface RollCall {
  /** 0 for a roll call; 1 or 2 for a second look. */
  round: number;
  photoSize: Size;
  /** Any trace in the one earlier photo that the call is shown. */
  earlier: Trace | undefined;
  /** The groups that wait for this call. */
  groups: string[];
  slots: number[];
  /** Pieces that are asked for by number: from a trace, or else by a marker. */
  numbered: Pick<Member, 'slot' | 'piece' | 'trace'>[];
  /** Groups that are asked for whole. `piece` is any of the group's. */
  lists: { group: string; piece: SoughtPiece }[];
  /** How many lines the answer should have. A call's time grows with it. */
  size: number;
}

export const PIECES_A_CALL = 8;
/** A list shares its call with this many of its group's numbered pieces, because the two answers check each other. */
const NUMBERED_WITH_A_LIST = 4;

/** A call is shown one earlier photo, so pieces that were last seen in different photos need different calls. */
function batchesOf(numbered: Member[]): Member[][] {
  const newest = Math.max(0, ...numbered.map(({ trace }) => trace?.turnId ?? 0));
  const photoOf = ({ trace }: Member): number => trace?.turnId ?? newest;
  return [...new Set(numbered.map(photoOf))]
    .sort((a, b) => b - a)
    .flatMap((turnId) => {
      const members = numbered.filter((member) => photoOf(member) === turnId);
      const count = Math.ceil(members.length / PIECES_A_CALL);
      const each = Math.ceil(members.length / count);
      return Array.from({ length: count }, (_, index) => members.slice(index * each, (index + 1) * each));
    });
}

function callsFor({ group, round, subjects, numbered, listed }: Search, photoSize: Size): RollCall[] {
  const batches = batchesOf(numbered);
  if (listed && (batches[0]?.length ?? Number.POSITIVE_INFINITY) > NUMBERED_WITH_A_LIST) batches.unshift([]);
  return batches.map((batch, index) => {
    const listing = listed && index === 0 ? group.members.slice(0, 1) : [];
    const unnumbered = listing.length > 0 ? subjects.filter((member) => !numbered.includes(member)) : [];
    return {
      round,
      photoSize,
      earlier: batch.find(({ trace }) => trace)?.trace,
      groups: [group.name],
      slots: [...batch, ...unnumbered].map(({ slot }) => slot),
      numbered: batch,
      lists: listing.map(({ piece }) => ({ group: group.name, piece })),
      size: batch.length + listing.length * group.members.length,
    };
  });
}

/** Small groups share a roll call, since each call pays for the photos. A second look is for one group alone. */
export function planCalls(searches: Search[], photoSize: Size): RollCall[] {
  const calls: RollCall[] = [];
  for (const call of searches.flatMap((search) => callsFor(search, photoSize))) {
    const shared = calls.find(
      ({ round, earlier, size }) =>
        round + call.round === 0 && earlier?.turnId === call.earlier?.turnId && size + call.size <= PIECES_A_CALL,
    );
    if (!shared) calls.push(call);
    else {
      shared.groups = [...new Set([...shared.groups, ...call.groups])];
      shared.slots = [...shared.slots, ...call.slots];
      shared.numbered = [...shared.numbered, ...call.numbered];
      shared.lists = [...shared.lists, ...call.lists];
      shared.size += call.size;
    }
  }
  return calls;
}
