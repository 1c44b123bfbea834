// Discord has no markup for direction, so each line that needs one is wrapped in Unicode's invisible isolates.
import { directionOf, hasRightToLeft } from '../../game/direction.ts';

const OPENERS = { ltr: '\u2066', rtl: '\u2067' } as const;
const CLOSER = '\u2069';
/** The most that `mendIsolates` adds to text that was cut at both ends. */
export const MENDING = OPENERS.rtl + CLOSER;

function isolateLine(line: string): string {
  if (!hasRightToLeft(line)) return line;
  // A label of ours, such as "Ruling by Ben: ", would outvote a short text.
  const label = /^[ -~]{1,80}?: /.exec(line)?.[0] ?? '';
  const text = line.slice(label.length);
  return label + OPENERS[directionOf(text)] + text + CLOSER;
}

/** Lays each line out in the direction of its main script, whatever stands beside it. */
export function isolate(text: string): string {
  const bare = text.replace(/[\u202a-\u202e\u2066-\u2069]/g, '');
  return hasRightToLeft(bare) ? bare.split('\n').map(isolateLine).join('\n') : bare;
}

export function hasIsolates(text: string): boolean {
  return text.includes(CLOSER);
}

function mendLine(line: string): string {
  const marks = line.match(/[\u2066\u2067\u2069]/g) ?? [];
  if (marks.length === 0) return isolateLine(line);
  const opener = marks[0] === CLOSER ? OPENERS[directionOf(line)] : '';
  return opener + line + (marks.at(-1) === CLOSER ? '' : CLOSER);
}

/** Closes and reopens the isolates that a cut went through. */
export function mendIsolates(text: string): string {
  return text.split('\n').map(mendLine).join('\n');
}
