// Gathers what is stored about each piece of a turn into one claim: where it is said to stand, and by whom.
import { isCurrent } from '../turn/status.ts';
import type { Bystander, Move, Point, Sighting, SoughtPiece, Trace, Turn } from '../types.ts';
import { Spots } from './spots.ts';
import { awaitsRollCall, groupOf, isChecked, toldPoint } from './whereabouts.ts';

/** All that is stored about one turn's places. */
export interface TurnRecord {
  turn: Pick<Turn, 'id' | 'photoSize'>;
  /** With those that were replaced, or that wait to replace another. */
  moves: Move[];
  bystanders: Bystander[];
  sightings: Sighting[];
}

/** Where two claims meet, the heavier wins, and equal ones are both in doubt. */
export const WEIGHT = { guess: 0, seen: 1, settled: 2, pin: 3 } as const;

export interface Member {
  slot: number;
  /** Null if the piece has since been removed. */
  pieceId: number | null;
  piece: SoughtPiece;
  /** The move that counts. A bystander has none. */
  move?: Move;
  /** The trace that a roll call may follow it from. A piece with a marker is looked for by that instead. */
  trace?: Trace;
  /** The point that its move was made from. */
  from?: Point;
  claim?: Point | 'off';
  weight: number;
  /** A point that the piece was given, and could not find itself at. */
  rejected?: Point;
  /** It waits to be told where it stands. */
  waits: boolean;
  /** It has been asked, and has yet to answer. */
  thinks: boolean;
  /** The roster may still place it, ask it again or call it lost. */
  open: boolean;
}

export interface Group {
  name: string;
  members: Member[];
  /** Those that were made for any of its members, or that listed it. */
  sightings: Sighting[];
  spots: Spots;
}

export function pointOf({ claim }: Member): Point | undefined {
  return claim === 'off' ? undefined : claim;
}

/** How often the roster may have one piece answer again in one turn. */
const MOST_REASKS = 2;

/** The last thing that one of these sightings saw of a piece. "Lost" takes back nothing that was seen before. */
function lastSeen(sightings: Sighting[], slot: number, isRejected: (point: Point) => boolean): Member['claim'] {
  return sightings
    .map(({ followed }) => followed[slot])
    .findLast((found): found is Point | 'off' => found === 'off' || (typeof found === 'object' && !isRejected(found)));
}

function traceOf({ whereabouts, marker }: SoughtPiece): Trace | undefined {
  return marker && !whereabouts?.pinned ? undefined : whereabouts?.earlier;
}

function playerOf(move: Move, { moves, sightings }: TurnRecord, spots: Spots): Member {
  const { slot, pieceId, answer, reasked } = move;
  // A pin counts from the moment that it is given, while the earlier move still stands.
  const again = reasked && moves.find(({ id }) => id === reasked.moveId);
  const isRepinned = again?.piece.whereabouts?.by === 'pin';
  const { piece } = again && isRepinned ? again : move;
  const { by, found, after = 0, present, disputed } = piece.whereabouts ?? {};
  const [told, trace] = [toldPoint({ piece }), traceOf(piece)];
  const isAbsent = answer?.state === 'lost' || answer?.state === 'off';
  const from = isAbsent ? undefined : (toldPoint(move) ?? answer?.at ?? undefined);
  const thinks = answer ? reasked !== null && !reasked.failure : !awaitsRollCall(move);
  const member = { slot, pieceId, piece, move, trace, from, waits: awaitsRollCall(move), thinks, open: false };
  if (by === 'pin' && told) return { ...member, claim: told, weight: WEIGHT.pin };

  const rejected = answer?.state === 'lost' ? told : undefined;
  const isRejected = (point: Point): boolean => rejected !== undefined && spots.areOne(point, rejected);
  const news = sightings.filter(({ id }) => id > after);
  // With no point given, a look-alike can only guess which piece it is, and a guess must not replace its trace.
  const guesses = found === null && !piece.marker;
  const own = answer?.state === 'off' ? 'off' : guesses && trace ? undefined : from;
  const secondLooks = news.filter(({ round }) => round > 0);
  const seen = lastSeen(secondLooks, slot, isRejected) ?? own ?? lastSeen(news, slot, isRejected) ?? disputed;
  // A player's word that the piece is on the board beats a model's that it is not, and so does its benching the reverse.
  const claim = seen === 'off' && present ? undefined : (seen ?? (move.benched ? 'off' : undefined));

  const isActedOn = move.ticked || move.ruling !== null || move.benched || reasked !== null;
  const isSettled = by === 'pin' || (isActedOn && from !== undefined) || (by === 'looks' && piece.marker !== '');
  const reasks = moves.filter((each) => each.slot === slot && each.replaced?.how === 'second-look').length;
  const mayChange = member.waits || ((answer?.state === 'moved' || answer?.state === 'lost') && reasks < MOST_REASKS);
  return {
    ...member,
    claim,
    rejected,
    weight: guesses && claim === from ? WEIGHT.guess : isSettled ? WEIGHT.settled : WEIGHT.seen,
    open: member.waits || (mayChange && isChecked(piece) && found !== null && !isActedOn && pieceId !== null),
  };
}

export function groupsOf(record: TurnRecord): Group[] {
  const { turn, bystanders, sightings } = record;
  const current = record.moves.filter(isCurrent).sort((a, b) => a.slot - b.slot);
  const pieces = [...current.map(({ piece }) => piece), ...bystanders];
  const firstFreeSlot = (current.at(-1)?.slot ?? -1) + 1;
  return [...new Set(pieces.map(groupOf))].map((name) => {
    const isMember = (piece: SoughtPiece): boolean => groupOf(piece) === name;
    const lists = sightings.flatMap(({ lists }) => lists.filter(([group]) => group === name));
    const traces = pieces.filter(isMember).flatMap(({ whereabouts }) => whereabouts?.earlier ?? []);
    const spots = new Spots(turn.photoSize, lists.at(-1)?.[1] ?? [], traces);
    const members = [
      ...current.filter(({ piece }) => isMember(piece)).map((move) => playerOf(move, record, spots)),
      ...bystanders.flatMap((piece, index): Member[] => {
        const slot = firstFreeSlot + index;
        const claim = lastSeen(sightings, slot, () => false);
        const idle = { weight: WEIGHT.seen, waits: false, thinks: false, open: false };
        return isMember(piece) ? [{ slot, pieceId: piece.pieceId, piece, trace: traceOf(piece), claim, ...idle }] : [];
      }),
    ];
    const concerns = ({ slots, lists }: Sighting): boolean =>
      lists.some(([group]) => group === name) || members.some(({ slot }) => slots.includes(slot));
    return { name, members, sightings: sightings.filter(concerns), spots };
  });
}
