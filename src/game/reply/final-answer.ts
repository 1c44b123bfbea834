// A reply may hold first tries, a change of mind, a repeat, or talk of a move that is not made. This picks its real answer.
import type { Field } from './form.ts';
import { findLabels, type Label, splitIntoAnswers } from './labels.ts';
import { gist, NEXT_TURN, OTHER_MOVE, takesBack, valueLength } from './run-on.ts';

export interface LabelledLine extends Label {
  /** Where the line's value ends in the reply. */
  stop: number;
}

interface Candidate {
  lines: LabelledLine[];
  move: LabelledLine;
  start: number;
  /** Where the next label that belongs to another answer begins. */
  limit: number;
}

const NEAR = 400;
const CHANGE =
  /\b(?:wait\b[,.!—]|no[,.!]|(?:actually|instead|better|correct(?:ion|ed)|revised?|final|second thoughts?|scratch that|my mind|mistake|illegal)\b)/i;
const NOT_NOW = new RegExp(String.raw`${OTHER_MOVE}|\b(?:next|last|previous) (?:turn\b|round\b|$)`, 'i');
const UNSURE = /\b(?:note|alternative(?:ly)?|option|otherwise|if)\b/i;
const REJECTED =
  /\b(?:(?:rejected|reject|discarded|decided against|dismissed) (?:it|that|this)|ruled (?:it|that|this) out|(?:was|is) rejected|\(rejected|(?:that|it|which|this) (?:would|loses)|but (?:that|it|this)\b|no, that)/i;

const lineOf = (lines: LabelledLine[], wanted: Field): LabelledLine | undefined =>
  lines.find(({ field }) => field === wanted);
const textOf = (text: string, { end, stop }: LabelledLine): string => text.slice(end, stop);

/** Which of two different moves is meant. The later one is, unless something says otherwise. */
function choose(text: string, earlier: Candidate, later: Candidate): 'earlier' | 'later' | 'neither' {
  if (!earlier.move.opensLine && earlier.lines.length === 1) return 'later';
  // Thinking aloud often has a "Move:" of its own, ahead of the one in capitals.
  if (later.move.capitals && later.move.opensLine && !earlier.move.capitals) return 'later';
  const last = earlier.lines.findLast(({ start }) => start < later.start) ?? earlier.move;
  // The first line after a label is its value, whatever words it has.
  const gap = text.slice(Math.max(last.end, later.start - NEAR), later.start);
  const lead = later.start - last.end > NEAR ? gap : gap.trimStart().replace(/^.*/, '');
  const after = text.slice(later.move.end, Math.min(later.limit, later.move.end + NEAR));
  const isFull = later.lines.length >= earlier.lines.length;
  const isFormal = later.move.opensLine || later.lines.length > 1;
  const [changes, rejected] = [CHANGE.test(lead), REJECTED.test(after.split('\n\n')[0] ?? '')];
  if (isFormal && isFull) {
    const heading = lead.trimEnd().split('\n').at(-1) ?? '';
    if (changes || later.lines.length > earlier.lines.length) return 'later';
    if (NOT_NOW.test(lead) && rejected) return 'earlier';
    const isIntroduced = /:[*_ ]*$|^[#*]/.test(heading) || !later.lines[0]?.opensLine;
    return isIntroduced && (NOT_NOW.test(heading) || UNSURE.test(heading)) ? 'neither' : 'later';
  }
  if (!lead.trim()) return 'later';
  if (changes) return NOT_NOW.test(lead) || (rejected && !isFormal) ? 'neither' : 'later';
  if (NOT_NOW.test(lead)) return rejected || !(isFormal || later.move.capitals) ? 'earlier' : 'neither';
  if (UNSURE.test(lead)) return rejected ? 'earlier' : 'neither';
  // In the middle of a paragraph, and in words that are not known here, it may be a mention or a change of mind.
  return isFormal || (later.move.capitals && !/[.!?。]\s*\S/.test(after)) ? 'later' : 'neither';
}

/** The line that leads up to a move which is not made is no part of the move which is. */
function endAheadOf(text: string, answer: Candidate, mention: Candidate): void {
  const last = answer.lines.at(-1);
  if (!last || last.stop < mention.start) return;
  const value = textOf(text, last).trimEnd();
  const lead = value.lastIndexOf('\n');
  if (lead > 0 && value.slice(0, lead).trim()) last.stop = last.end + lead;
}

/** Labels up to the point where the model, having named a move, begins to write the next turn. */
function ownLabels(text: string): [labels: Label[], end: number] {
  const labels = findLabels(text);
  const moved = labels.find(({ field, echo }) => field === 'move' && !echo)?.end ?? text.length;
  const found = text.slice(moved).search(NEXT_TURN);
  const end = found < 0 ? text.length : moved + found;
  return [labels.filter((label) => label.end <= end), end];
}

/** The lines of the answer, in the order of the text. Each word is there at most once. None if the move is in doubt. */
export function finalAnswer(text: string): LabelledLine[] {
  const [labels, end] = ownLabels(text);
  const groups = splitIntoAnswers(
    text,
    labels.filter(({ echo }) => !echo),
  );
  const grouped = new Set(groups.flat());
  const bounds = labels.filter((label) => label.echo || grouped.has(label));
  const limits = new Map(bounds.map((label, index) => [label, bounds[index + 1]?.start ?? end]));
  let lines: LabelledLine[] = [];
  let best: Candidate | undefined;
  let inDoubt = false;
  for (const group of groups) {
    lines = group.map((label) => ({
      ...label,
      stop: label.end + valueLength(label.field, text.slice(label.end, limits.get(label)), label === group.at(-1)),
    }));
    const [move, first, last] = [lineOf(lines, 'move'), group[0], group.at(-1)];
    if (!move || !first || !last) continue;
    const answer: Candidate = { lines, move, start: first.start, limit: limits.get(last) ?? end };
    const near = ({ move }: Candidate): string => text.slice(move.end, Math.min(move.stop, move.end + 10 * NEAR));
    if (best && gist(near(best)) === gist(near(answer))) {
      // A repeat often leaves out the speech and the points.
      const kept: LabelledLine[] = best.lines.filter(({ field }) => !lineOf(answer.lines, field));
      [best, inDoubt] = [{ ...answer, lines: [...kept, ...lines] }, false];
      continue;
    }
    const choice = best ? choose(text, best, answer) : 'later';
    if (choice === 'later') [best, inDoubt] = [answer, false];
    else if (choice === 'neither') inDoubt = true;
    else if (best) endAheadOf(text, best, answer);
  }
  if (!best) return lines;
  const after = text.slice(best.lines.at(-1)?.stop, best.limit);
  return inDoubt || takesBack(textOf(text, best.move), after) ? [] : best.lines;
}
