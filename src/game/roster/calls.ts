// Shares what the groups need found among small model calls, which all go at once.
import { chunk, groupBy } from '../lists.ts';
import type { Size, SoughtPiece, Trace } from '../types.ts';
import type { Group, Member, TurnRecord } from './members.ts';

/** What one group needs a model to find. */
export interface Search {
  group: Group;
  round: number;
  listed: boolean;
  /** The pieces to follow from their traces, or to find by their markers. */
  numbered: Member[];
}

export interface RollCall {
  /** 0 for a roll call, and 1 for a second look. */
  round: number;
  photoSize: Size;
  /** Any trace in the earlier photo that the call is shown. A call that lists is shown none. */
  earlier: Trace | undefined;
  /** The pieces that are asked for by number: from a trace, or else by a marker. */
  numbered: { slot: number; piece: SoughtPiece; trace: Trace | undefined }[];
  slots: number[];
  /** The groups that are asked for whole. `piece` is any of the group's. */
  lists: { group: string; piece: SoughtPiece }[];
  groups: string[];
  /** How many lines the answer should have. A call's time grows with it. */
  size: number;
  /** The model that is known to give its two numbers the other way round. */
  swapped: string | undefined;
}

export const PIECES_A_CALL = 8;
/** Pieces are followed from no more than this many earlier photos, since each photo takes a call of its own. */
const MOST_PHOTOS = 3;

type Part = Pick<RollCall, 'round' | 'earlier' | 'numbered' | 'lists' | 'size'>;

function partsOf({ group, round, listed, numbered }: Search): Part[] {
  const clues = numbered.map(({ slot, piece }) => {
    const { earlier, pinned } = piece.whereabouts ?? {};
    return { slot, piece, trace: piece.marker && !pinned ? undefined : earlier };
  });
  const follows = [...groupBy(clues, ({ trace }) => trace?.turnId ?? Number.POSITIVE_INFINITY)]
    .sort(([a], [b]) => b - a)
    .slice(0, MOST_PHOTOS)
    .flatMap(([, all]) => chunk(all, Math.ceil(all.length / Math.ceil(all.length / PIECES_A_CALL))))
    .map((some) => ({ round, earlier: some[0]?.trace, numbered: some, lists: [], size: some.length }));
  const lists = group.members.slice(0, 1).map(({ piece }) => ({ group: group.name, piece }));
  const size = group.members.filter(({ bystander }) => !bystander?.benched).length;
  return [...(listed ? [{ round, earlier: undefined, numbered: [], lists, size }] : []), ...follows];
}

/** Small groups share a call, since each call pays for its photos. */
export function planCalls(searches: Search[], { turn, habits }: TurnRecord): RollCall[] {
  const calls: Part[] = [];
  for (const part of searches.flatMap(partsOf)) {
    const shared = calls.find(
      ({ round, earlier, size }) =>
        round === part.round && earlier?.turnId === part.earlier?.turnId && size + part.size <= PIECES_A_CALL,
    );
    if (!shared) calls.push(part);
    else {
      shared.numbered = [...shared.numbered, ...part.numbered];
      shared.lists = [...shared.lists, ...part.lists];
      shared.size += part.size;
    }
  }
  return calls.map((call) => ({
    ...call,
    photoSize: turn.photoSize,
    slots: call.numbered.map(({ slot }) => slot),
    groups: call.lists.map(({ group }) => group),
    swapped: habits.swapped?.model,
  }));
}
