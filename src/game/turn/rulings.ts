// What the players say really happened to a move.
import type { Move, Ruling } from '../types.ts';

/** One thing that a player has said of a move. Entries are only ever added. */
export interface RulingEntry {
  moveId: number;
  kind: 'record' | 'strike' | 'withdraw';
  text: string;
  by: string;
}

function toRuling({ by, text, kind }: RulingEntry): Ruling {
  return { by, text, struck: kind === 'strike' };
}

/** `entries` are those of the move and of the moves that it replaced, oldest first. */
export function standingOf(moveId: number, entries: RulingEntry[]): Pick<Move, 'ruling' | 'overturned'> {
  const last = entries.at(-1);
  const ruling = last?.moveId === moveId && last.kind !== 'withdraw' ? toRuling(last) : null;
  const ended = entries.flatMap((entry, index): NonNullable<Move['overturned']>[] => {
    const next = entries[index + 1];
    if (entry.kind === 'withdraw') return [];
    // Someone who corrects their own ruling has overturned nobody.
    if (next?.moveId === entry.moveId) return next.by === entry.by ? [] : [{ ruling: toRuling(entry), by: next.by }];
    return entry.moveId === moveId ? [] : [{ ruling: toRuling(entry), by: null }];
  });
  return { ruling, overturned: ended.at(-1) ?? null };
}

const CAPTURE =
  /^(?:it(?:'s|’s)? )?(?:was |is |got |has been )?captured(?: by (?<captor>[^.,;:!?]{1,80}))?(?: (?:on|at) \w+)?[.!]?$/i;
/** After one of these words, a ruling goes on to say something more, such as where the piece was put. */
const GOES_ON = /\b(?:and|but|then|to|into|until|unless|if|so|not|no|nobody|nothing|none|or|while|yet)\b/i;

/**
 * Whether a ruling says no more than "Captured" or "It was captured by the fox on C3". Such a ruling benches its piece.
 * "Taken" does not count, as a piece can also be taken somewhere, and a square can be taken.
 */
export function saysCaptured(ruling: string): boolean {
  const match = CAPTURE.exec(ruling);
  return match !== null && !GOES_ON.test(match.groups?.captor ?? '');
}

export function describeRuling({ by, text, struck }: Ruling): string {
  return `${struck ? 'Struck' : 'Ruling'} by ${by}${text && `: ${text}`}`;
}

/** Says who ended whose ruling, as in "Ben took back Ana's strike". It is empty if nobody has. */
export function describeOverturned({ overturned, ruling, rethinks }: Move): string {
  if (!overturned) return '';
  const what = `${overturned.ruling.by}'s ${overturned.ruling.struck ? 'strike' : 'ruling'}`;
  if (overturned.by) return `${overturned.by} ${ruling ? 'changed' : 'took back'} ${what}`;
  const asker = rethinks.at(-1)?.by;
  return asker ? `${asker} asked again after ${what}` : `Asked again after ${what}`;
}
