// A reply's answer is its last whole block of labelled lines. A lesser block after that is a change of mind, unless the
// words round it say that it is only mentioned. Where they leave that open, there is no answer, and the piece is asked again.
import { findLabels, type Label, splitIntoBlocks } from './labels.ts';
import { gist, NEXT_TURN, OTHER_MOVE, takesBack, valueLength } from './run-on.ts';

export interface LabelledLine extends Label {
  /** Where the line's value ends in the reply. */
  stop: number;
}

interface Block {
  lines: LabelledLine[];
  move: LabelledLine;
  /** Where the text that follows the block ends. */
  limit: number;
}

const NEAR = 400;
const MENTIONED = new RegExp(OTHER_MOVE, 'i');
const DISMISSED = /\b(?:reject|discard|dismiss|decided against|loses\b|but (?:that|it|this)\b)/i;
const SETTLED = /\b(?:final|better|correct(?:ion|ed)|revised?|my mind)\b/i;
const UNSURE = /\b(?:option|alternative(?:ly)?|otherwise|if|(?:next|last|previous) (?:turn|round))\b/i;

/** Which of two different moves is meant. Undefined if that is in doubt. */
function choose(text: string, earlier: Block, later: Block): Block | undefined {
  const { opensLine, capitals, end } = later.move;
  // Thinking aloud often has a "Move:" of its own, ahead of the real one.
  if (opensLine && capitals && !(earlier.move.opensLine && earlier.move.capitals)) return later;
  const start = later.lines[0]?.start ?? 0;
  const gap = text.slice(Math.max(earlier.lines.at(-1)?.end ?? 0, start - NEAR), start);
  // The first line of the gap is the earlier block's last value, and the last line leads up to the later block.
  const lead =
    gap
      .trim()
      .split('\n')
      .slice(gap.length < NEAR ? 1 : 0)
      .at(-1) ?? '';
  if (opensLine && SETTLED.test(lead) && !MENTIONED.test(lead)) return later;
  const after = text.slice(end, Math.min(later.limit, end + NEAR));
  if (later.lines.length >= Math.max(2, earlier.lines.length))
    return /:[*_ ]*$|^[#*]/.test(lead) && (UNSURE.test(lead) || MENTIONED.test(lead)) ? undefined : later;
  if (MENTIONED.test(lead)) return DISMISSED.test(after) || /^next turn/i.test(lead) ? earlier : undefined;
  return UNSURE.test(lead) || (!opensLine && /[.!?。]\s*\S/.test(after)) ? undefined : later;
}

/** The lines of the answer, in the order of the text. Each label is there at most once. None if the move is in doubt. */
export function finalAnswer(text: string): LabelledLine[] {
  const found = findLabels(text);
  const moved = found.find(({ field, echo }) => field === 'move' && !echo)?.end ?? text.length;
  const nextTurn = text.slice(moved).search(NEXT_TURN);
  const end = nextTurn < 0 ? text.length : moved + nextTurn;
  const labels = found.filter((label) => label.end <= end);
  const limits = new Map(labels.map((label, index) => [label, labels[index + 1]?.start ?? end]));
  const moveOf = ({ move }: Block): string => text.slice(move.end, Math.min(move.stop, move.end + 10 * NEAR));
  let lines: LabelledLine[] = [];
  let best: Block | undefined;
  let inDoubt = false;
  for (const group of splitIntoBlocks(
    text,
    labels.filter(({ echo }) => !echo),
  )) {
    lines = group.map((label) => ({
      ...label,
      stop: label.end + valueLength(label.field, text.slice(label.end, limits.get(label)), label === group.at(-1)),
    }));
    const move = lines.find(({ field }) => field === 'move');
    if (!move) continue;
    const block = { lines, move, limit: Math.max(...group.map((label) => limits.get(label) ?? end)) };
    const isRepeat = best !== undefined && gist(moveOf(best)) === gist(moveOf(block));
    // A repeat often leaves out the speech and the points.
    if (best && isRepeat)
      block.lines = [...best.lines.filter(({ field }) => !group.some((each) => each.field === field)), ...lines];
    const chosen: Block | undefined = best && !isRepeat ? choose(text, best, block) : block;
    if (chosen !== best) [best, inDoubt] = [chosen ?? best, !chosen];
  }
  if (!best) return lines;
  return inDoubt || takesBack(moveOf(best), text.slice(best.lines.at(-1)?.stop, best.limit)) ? [] : best.lines;
}
