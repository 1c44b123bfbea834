// What a settled turn hands on to the next: each piece's trace, and what the game's habits can learn from it.
import { middle } from '../map/vectors.ts';
import { hasLeft } from '../turn/status.ts';
import type { Trace } from '../types.ts';
import { guessOf } from './expectation.ts';
import { placeOf, type Settlement } from './group.ts';
import { type Lesson, reachOf } from './habits.ts';
import type { Entry } from './match.ts';
import type { Member, TurnRecord } from './members.ts';
import { gap } from './spots.ts';
import type { LastSeen } from './whereabouts.ts';

function wasGuessed({ expected, place, member }: Entry): boolean | undefined {
  const guess = member.carried && guessOf(expected);
  return guess && guess === place?.at;
}

export function lessonsOf({ entries, isSeen }: Settlement, { turn }: TurnRecord): Lesson[] {
  return entries.flatMap((entry) => {
    const { member, spot, place, expected } = entry;
    if (!isSeen || !member.carried || member.piece.whereabouts?.missed) return [];
    const isTaken = expected.isThreatened ? !spot : undefined;
    if (!spot) return { isTaken };
    const move = place && expected.changed && { changed: expected.changed, isMade: place.isMade === true };
    return {
      miss: place && gap(place.at, spot, turn.photoSize),
      move,
      isAstray: !place,
      isTaken,
      guessed: wasGuessed(entry),
    };
  });
}

/** A piece with one end of its move covered, and not seen at the other, is probably at the covered one. */
function changedFor({ expected: { places, changed } }: Entry): Trace['changed'] {
  const [covered, both] = places.filter(({ isCovered }) => isCovered);
  return changed && covered && !both ? (covered.isMade ? 'both' : 'neither') : changed;
}

export function lastSeenOf(settled: Settlement, member: Member, { turn, habits }: TurnRecord): LastSeen {
  const { move, bystander, carried } = member;
  const { earlier, pinned, missed = 0, stacked, cameBack } = member.piece.whereabouts ?? {};
  const entry = settled.entries.find((each) => each.member === member);
  const spot = placeOf(settled, member);
  if (!spot) {
    const isMissing = move ? hasLeft(move) : entry !== undefined && settled.isSeen;
    const isThere = move?.answer?.state === 'moved' || (move?.answer?.state === 'off' && !isMissing);
    // A hand that is in two photos running may show no change.
    const hidden = entry?.expected.places.some(({ isCovered }) => isCovered) || (carried?.hidden && missed < 2);
    const trace = carried ? { ...carried, changed: entry && changedFor(entry), hidden: isMissing && hidden } : earlier;
    return { earlier: trace, pinned, missed: isThere ? 0 : missed + Number(isMissing) };
  }
  const { answer, ruling } = move ?? {};
  const isNear = (point = spot): boolean => gap(point, spot, turn.photoSize) < 1.25 * reachOf(habits);
  // A move that was chosen from another piece's place says nothing of where this one goes.
  const own = answer?.state === 'moved' && isNear(answer.at ?? undefined) ? answer : undefined;
  // Two readings of one place are nearer the truth than either.
  const at = own?.at ? middle([spot, own.at]) : spot;
  const stays = own?.to?.x === own?.at?.x && own?.to?.y === own?.at?.y;
  const to = !own?.to || ruling?.struck ? null : stays ? at : own.to;
  const sharesSpot = settled.entries.some((other) => other !== entry && other.spot === entry?.spot);
  return {
    earlier: {
      turnId: turn.id,
      photoSize: turn.photoSize,
      at,
      to,
      aim: own?.aim ?? undefined,
      ruling: ruling?.text ?? '',
      stacked: stacked || (earlier?.stacked && sharesSpot),
      misguessed: entry && wasGuessed(entry) === false,
    },
    pinned,
    // The table is told with the piece's next move.
    cameBack: bystander && cameBack,
  };
}
