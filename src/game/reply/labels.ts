// Finds a reply's labels, such as "MOVE:", and groups them into blocks. A label begins a line or a sentence. One in
// mid-sentence counts only if it stands out, if no line begins with it, and if it does not speak of the form.
import { BLANK_OPENINGS, FIELD_ORDER, type Field, fieldOf, POINTS_LABEL, WORDS_LABEL } from './form.ts';

export interface Label {
  field: Field;
  /** As it was written, such as "AT_XY". */
  written: string;
  capitals: boolean;
  opensLine: boolean;
  /** The line was copied from the prompt's blank form, or speaks of the form. */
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
const LOOK_BACK = 24;
/** What may stand between the start of a line and its label, as in "- **My final ". */
const LINE_START =
  /(?:^|\n)[\s>#*_`~|•+-]*(?:\d+[.)]\s*|\p{So}\p{Mn}? ?)?[*_`~["]*(?:(?:my|final|my final) )?[*_`~]*$/iu;
const SENTENCE_START = new RegExp(`(?<=[.!?:] |[。！？] ?|${UNSPACED})[*_\`]*$`, 'u');
/** As in "REMOVE:", "previous MOVE:" and a quoted "AT_XY: lost". */
const NO_LABEL = /(?:\p{Lu}|\b(?:[Pp]revious|[Ll]ast|PREVIOUS|LAST|NEXT|REJECTED)[ _]|\p{L} ["“])$/u;
/** The blank form's own words, a placeholder such as "<your move here>", or talk such as "and MOVE: lines are above". */
const ECHO = new RegExp(
  String.raw`^[\s*_<[(]{0,8}(?:${BLANK_OPENINGS.join('|')}|(?:and|or) [*_]*(?:${WORDS_LABEL}):|lines? (?:is|are|above|below|as)\b|` +
    String.raw`(?:[<[](?:your |the |my )?(?:move|position|action|speech)(?: here)?[>\]]|\.{3}|…)[*_ ]{0,4}(?:\n|$))`,
  'i',
);

export function findLabels(text: string): Label[] {
  const found = [...text.matchAll(LABEL)].map(({ 0: whole, 1: words, 2: points, index }) => {
    const before = (index > LOOK_BACK ? 'x' : '') + text.slice(Math.max(0, index - LOOK_BACK), index);
    const written = words ?? points ?? '';
    const [field, opening, end] = [fieldOf(written), LINE_START.exec(before)?.[0], index + whole.length];
    const lead = opening ?? SENTENCE_START.exec(before)?.[0];
    // Three dots stand for a move that is not written yet, but they are a fair thing to say.
    const echo =
      ECHO.test(text.slice(end, end + 60)) && !(field === 'say' && /^\W*[.…]/.test(text.slice(end, end + 9)));
    const [capitals, opensLine] = [!words || written === written.toUpperCase(), opening !== undefined];
    return { field, written, capitals, opensLine, echo, start: index - (lead?.length ?? 0), end, before, lead };
  });
  const onOwnLines = new Set(found.filter(({ opensLine, echo }) => opensLine && !echo).map(({ field }) => field));
  const labels: Label[] = [];
  for (const { before, lead, ...label } of found) {
    const earlier = labels.at(-1);
    const gap = earlier ? text.slice(earlier.end, Math.min(label.end, earlier.end + 500)) : '\n\n';
    if (lead === undefined) {
      const standsOut = label.capitals || /(?:\*\*|__)$/.test(before);
      if (!standsOut || onOwnLines.has(label.field) || NO_LABEL.test(before)) continue;
      label.start -= /[*_]*$/.exec(before)?.[0].length ?? 0;
      label.echo ||= /^[*_ ]*(?:(?:line|label|field)s?\b|[,.])/.test(text.slice(label.end, label.end + 12));
    } else if (label.field === 'position' && /final/i.test(lead)) continue;
    else if (!label.capitals && earlier?.capitals) {
      // Speech and moves use these words too, as in "MOVE: attack. Move: B2 to C2", or in a list of steps.
      const isStep = label.field !== 'move' || /^\n *(?:[-+•]|\* |\d)/.test(lead);
      if (!gap.includes('\n') || (earlier.field === 'move' && isStep && !gap.trim().includes('\n\n'))) continue;
    }
    labels.push(label);
  }
  return labels;
}

const order = ({ field }: Label): number => FIELD_ORDER.indexOf(field);

/** A label that comes a second time begins a new block, with the labels that lead up to it in the form's order. */
export function splitIntoBlocks(text: string, labels: Label[]): Label[][] {
  const areApart = (first: Label | undefined, second: Label | undefined): boolean =>
    !first ||
    text
      .slice(first.end, second?.start)
      .trim()
      .includes(first.field === 'move' ? '\n\n' : '\n');
  const blocks: Label[][] = [[]];
  for (const label of labels) {
    const block = blocks.at(-1) ?? [];
    if (!block.some(({ field }) => field === label.field)) {
      block.push(label);
      continue;
    }
    const next: [Label, ...Label[]] = [label];
    for (let last = block.at(-1); last && order(last) < order(next[0]); last = block.at(-1)) {
      if (areApart(last, next[0]) && !areApart(block.at(-2), last)) break;
      next.unshift(last);
      block.pop();
    }
    blocks.push(next);
  }
  return blocks;
}
