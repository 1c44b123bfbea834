// Gathers what is stored about each piece of a turn, and sorts the pieces into groups.
import { type Alignment, type Changes, carry } from '../alignment.ts';
import { groupBy } from '../lists.ts';
import { isCurrent } from '../turn/status.ts';
import type { Bystander, Found, Habits, Move, Point, Sighting, SoughtPiece, Trace, Turn } from '../types.ts';
import { awaitsRollCall, groupOf, isAbsent, toldPoint } from './whereabouts.ts';

/** All that is stored about one turn's places. */
export interface TurnRecord {
  turn: Pick<Turn, 'id' | 'photoSize'>;
  /** With those that were replaced, or that wait to replace another. */
  moves: Move[];
  bystanders: Bystander[];
  sightings: Sighting[];
  /** Of earlier photos to this turn's. */
  alignments: Alignment[];
  habits: Habits;
}

export interface Member {
  slot: number;
  /** Null if the piece has since been removed. */
  pieceId: number | null;
  piece: SoughtPiece;
  /** The move that counts, unless the piece is a bystander. */
  move?: Move;
  bystander?: Bystander;
  /** Its trace in this photo, if the photos are aligned, and where they differ. */
  carried?: Trace;
  changes?: Changes;
  /** What the roll calls that asked for it by number have said, oldest first. */
  followed: Found[];
  /** A place that the roster may not change: a pin, the word of a piece that finds itself, or a move that was acted on. */
  fixed?: Point;
  /** The point that the roster gave it. */
  told?: Point;
  /** It waits to be told where it stands. */
  waits: boolean;
  /** The roster may still place it, ask it again, or call it missing or lost. */
  open: boolean;
  /** It is known not to be in the photo, so it takes no spot. */
  isOut: boolean;
}

export interface Group {
  name: string;
  members: Member[];
  /** The points at which a piece was told that it stood, and found nothing. */
  rejected: Point[];
}

/** How often the roster may have one piece answer again in one turn. */
const MOST_REASKS = 2;

function sought(
  { turn, alignments, sightings }: TurnRecord,
  slot: number,
  piece: SoughtPiece,
): Pick<Member, 'slot' | 'piece' | 'followed' | 'carried' | 'changes'> {
  const trace = piece.whereabouts?.earlier;
  const { homography, changes } = alignments.find(({ fromId }) => fromId === trace?.turnId) ?? {};
  const member = { slot, piece, followed: sightings.flatMap(({ followed }) => followed[slot] ?? []) };
  if (!trace || !homography) return member;
  const [to, aim] = [trace.to, trace.aim].map((point) => point && carry(homography, point));
  const here = { turnId: turn.id, photoSize: turn.photoSize, at: carry(homography, trace.at), to: to ?? null };
  return { ...member, carried: { ...trace, ...here, aim: aim ?? undefined }, changes: changes ?? undefined };
}

function playerOf(move: Move, record: TurnRecord): Member {
  const { slot, pieceId, answer, reasked } = move;
  // A pin counts from the moment that it is given, while the earlier move still stands.
  const again = reasked && record.moves.find(({ id }) => id === reasked.moveId);
  const { piece } = again?.piece.whereabouts?.by === 'pin' ? again : move;
  const { by, found, earlier } = piece.whereabouts ?? {};
  const member = { ...sought(record, slot, piece), pieceId, move, waits: awaitsRollCall(move), open: false };
  if (by !== 'roll-call' || found === null) {
    // With no point given, a look-alike can only guess which piece it is, and a guess must not replace its trace.
    const own = found === null && earlier ? undefined : (answer?.at ?? undefined);
    return { ...member, fixed: toldPoint({ piece }) ?? own, isOut: by !== 'pin' && answer?.state === 'off' };
  }
  const told = isAbsent(move) ? undefined : toldPoint(move);
  const isActedOn = move.ticked || move.ruling !== null || move.benched || reasked !== null || pieceId === null;
  if (isActedOn && !member.waits) return { ...member, fixed: told, isOut: !told && move.benched };
  const reasks = record.moves.filter((each) => each.slot === slot && each.replaced?.how === 'second-look').length;
  const mayChange = (answer?.state === 'moved' || isAbsent(move)) && reasks < MOST_REASKS;
  return { ...member, told, open: member.waits || mayChange, isOut: false };
}

export function groupsOf(record: TurnRecord): Group[] {
  const current = record.moves.filter(isCurrent).sort((a, b) => a.slot - b.slot);
  const bystanders = record.bystanders.map((bystander, index): Member => {
    const { pieceId, slot = current.length + index, whereabouts, marker } = bystander;
    const isOut = !whereabouts?.earlier && !marker;
    return { ...sought(record, slot, bystander), pieceId, bystander, waits: false, open: false, isOut };
  });
  // A retry starts afresh, since the piece may only have failed to see itself.
  const refusals = record.moves.filter((move) => isAbsent(move) && move.replaced?.how !== 'retry');
  const members = [...current.map((move) => playerOf(move, record)), ...bystanders];
  return [...groupBy(members, ({ piece }) => groupOf(piece))].map(([name, members]) => ({
    name,
    members,
    rejected: refusals.flatMap((move) => (groupOf(move.piece) === name && toldPoint(move)) || []),
  }));
}
