// Finds the labelled lines of a reply, such as "MOVE:", and groups them into answers.

import { BLANK_OPENINGS, FIELD_ORDER, type Field, fieldOf, POINTS_LABEL, WORDS_LABEL } from './form.ts';

export interface Label {
  field: Field;
  /** As it was written, such as "AT_XY". */
  written: string;
  capitals: boolean;
  opensLine: boolean;
  /** The line was copied from the prompt's blank form, and not filled in. */
  echo: boolean;
  /** Where the label begins, counting the Markdown that leads up to it. */
  start: number;
  end: number;
}

/** A letter of a script that puts no spaces between its words. */
export const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}]`;

const CLOSING = '[*_`~ \\t\\]]{0,6}';
/** As in "MOVE:", "Move**:" or "at_xy =". */
const LABEL = new RegExp(`(?:(${WORDS_LABEL})${CLOSING}[:：]|(${POINTS_LABEL})"?${CLOSING}[:：=])`, 'giu');
const IN_A_WORD = new RegExp(String.raw`(?!${UNSPACED})[\p{L}\p{N}]$`, 'u');
const LOOK_BACK = 24;
const LONGEST_PART = 500;
/** What may stand between the start of a line and its label, as in "- **My final ". */
const OPENING = /(?:^|\n)[\s>#*_`~|•+-]*(?:\d+[.)]\s*)?[*_`~["]*(?:(?:my|final|my final) )?[*_`~]*$/i;
/** A label that follows a sentence, as in "Done. Move:", or that is in bold. */
const AFTER_SENTENCE = /(?<=[.!?] |[。！？] ?)[*_`]*$|[*_]{2,3}$/;
const ABOUT_THE_PAST = /\b(?:previous|last|rejected)[ _]$/i;
const QUOTED = /\p{L} ["“]$/u;
/** The blank form's own words, or a placeholder such as "<your move here>" or "…". */
const FORM = [
  ...BLANK_OPENINGS,
  String.raw`(?:[<[](?:your |the |my )?(?:move|position|action|speech)(?: here)?[>\]]|\.{3}|…)[*_ ]{0,4}(?:\n|$)`,
];
const ECHO = new RegExp(String.raw`^[\s*_<[(]{0,8}(?:${FORM.join('|')})`, 'i');

/** In "MOVE: attack. Move: B2 to C2", and in a list under the label, the second "Move:" is a part of the move. */
function isPartOfMove(earlier: Label | undefined, text: string, start: number, lead: string): boolean {
  if (earlier?.field !== 'move' || !earlier.capitals || start - earlier.end > LONGEST_PART) return false;
  const between = text.slice(earlier.end, start);
  if (!lead.includes('\n')) return !between.includes('\n') && !/my|final/i.test(lead);
  return /^\n *(?:[-+•]|\* |\d)/.test(lead) && !between.trim().includes('\n\n');
}

/** "move:" in the middle of a sentence is prose, unless it is in capitals or emphasised. */
export function findLabels(text: string): Label[] {
  const labels: Label[] = [];
  for (const match of text.matchAll(LABEL)) {
    const written = match[1] ?? match[2] ?? '';
    const field = fieldOf(written);
    const capitals = written === written.toUpperCase();
    const from = Math.max(0, match.index - LOOK_BACK);
    const before = (from > 0 ? 'x' : '') + text.slice(from, match.index);
    // "REMOVE:" is no label, but "B2MOVE:" is one that has lost its line end.
    if (IN_A_WORD.test(before) && !(capitals && /[\p{Ll}\d]$/u.test(before))) continue;
    // The prompt speaks of "AT_XY: lost", and so does a piece that wonders whether to write it.
    if (!match[1] && QUOTED.test(before)) continue;
    const opening = OPENING.exec(before)?.[0];
    const lead = opening ?? AFTER_SENTENCE.exec(before)?.[0];
    if (lead === undefined && ((!capitals && match[1]) || ABOUT_THE_PAST.test(before))) continue;
    // Where it will end up is not where it stands.
    if (field === 'position' && /final/i.test(lead ?? '')) continue;
    const start = match.index - (lead ?? /(?<= )[*_]$/.exec(before)?.[0] ?? '').length;
    const earlier = labels.at(-1);
    if (!capitals && match[1] && earlier?.capitals) {
      if (field === 'move' && isPartOfMove(earlier, text, start, lead ?? '')) continue;
      // A piece may speak as a part of its move, and may use any of these words in its speech.
      if (field === 'say' && earlier.field === 'move') continue;
      if (earlier.field === 'say' && opening === undefined && !/\*\*|__/.test(lead ?? '')) continue;
    }
    const end = match.index + match[0].length;
    // Three dots stand for a move that is not written yet, but they are a fair thing to say.
    const ahead = text.slice(end, end + 60);
    const echo = ECHO.test(ahead) && !(field === 'say' && /^\W*[.…]/.test(ahead));
    labels.push({ field, written, capitals, opensLine: opening !== undefined, echo, start, end });
  }
  return labels;
}

const order = ({ field }: Label): number => FIELD_ORDER.indexOf(field);

/** Whether text other than the first one's value lies between two labels. A move may have several lines. */
function areApart(text: string, first: Label | undefined, second: Label | undefined): boolean {
  if (!first || !second) return true;
  const between = text.slice(first.end, second.start).trim();
  return between.includes(first.field === 'move' ? '\n\n' : '\n');
}

/** A reply may hold several answers. A label that comes a second time begins a new one. */
export function splitIntoAnswers(text: string, labels: Label[]): Label[][] {
  const lastMove = labels.findLastIndex(({ field }) => field === 'move');
  const answers: Label[][] = [];
  let current: Label[] = [];
  for (const [index, label] of labels.entries()) {
    if (!current.some(({ field }) => field === label.field)) {
      current.push(label);
      continue;
    }
    // With a position given already, another straight after the move is a part of the move.
    const leadsToMove = labels[index + 1]?.field === 'move' || (label.capitals && index < lastMove);
    if (label.field === 'position' && current.at(-1)?.field === 'move' && !leadsToMove) continue;
    const next = [label];
    // The labels that lead up to it, in the usual order, belong with it, unless they stand closer to the earlier ones.
    for (let last = current.at(-1); last && order(last) < order(next[0] ?? label); last = current.at(-1)) {
      if (areApart(text, last, next[0]) && !areApart(text, current.at(-2), last)) break;
      next.unshift(last);
      current.pop();
    }
    answers.push(current);
    current = next;
  }
  return [...answers, current];
}
