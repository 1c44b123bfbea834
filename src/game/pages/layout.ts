// Where each page's text stands in the rules. The manager may edit the rules at any time, so it is looked for afresh.
import { splitHouseRules } from '../rules/house-rules.ts';
import { type Match, matchTexts } from '../rules/matches.ts';
import { oneLine } from '../text.ts';

/** A page's place in the rules. A picture that is used twice has two. */
export interface Slot {
  pageId: number;
  /** The text that was last put there. */
  put: string;
  /** Whether the page came with no text, as a photo does, and so was added to the rules that the game had. */
  isAdded: boolean;
}

/** The rules without their house rules, as pages and the text between them. */
export type Layout = (string | Slot)[];

export interface FoundSlot extends Slot {
  /** What stands there now, with the manager's edits. It is empty if the page is no longer to be found. */
  now: string;
}

export type FoundLayout = (string | FoundSlot)[];

/** As a part of a layout, it makes exactly one blank line, however many its neighbours bring. */
export const BREAK = '\n\n';
/** A passage that is less like the page than this is the manager's own, and no edit of the page. */
const LEAST_LIKENESS = 0.5;
const LEAST_SHARE_OF_LINE = 0.3;

export function slotsIn<Each extends Slot>(layout: (string | Each)[]): Each[] {
  return layout.filter((part) => typeof part !== 'string');
}

export function isEdited({ put, now }: FoundSlot): boolean {
  return oneLine(put) !== oneLine(now);
}

const countInk = (text: string): number => text.replace(/\s+/g, '').length;
const inkOf = (matches: Match[], rules: string): number =>
  countInk(matches.map(({ b, length }) => rules.slice(b, b + length)).join(''));
const countLines = (text: string): number => text.split('\n').length;

/** The parts of the matches that lie between two offsets of the first text. */
function within(matches: Match[], from: number, to: number): Match[] {
  return matches
    .filter(({ a, length }) => a < to && a + length > from)
    .map(({ a, b, length }) => {
      const start = Math.max(a, from);
      return { a: start, b: b + start - a, length: Math.min(a + length, to) - start };
    });
}

/** Leaves out the lines of `rules` that share only a chance word or a full stop with the page. */
function withoutChance(matches: Match[], rules: string): Match[] {
  const lines: Match[][] = [];
  for (const [at, match] of matches.entries()) {
    if (at === 0 || rules.slice(matches[at - 1]?.b, match.b).includes('\n')) lines.push([]);
    lines.at(-1)?.push(match);
  }
  const isAlike = (line: Match[]): boolean => {
    const start = rules.lastIndexOf('\n', line[0]?.b) + 1;
    const [whole = ''] = rules.slice(start).split('\n', 1);
    return inkOf(line, rules) >= countInk(whole) * LEAST_SHARE_OF_LINE;
  };
  // A picture may be a small part of its one line.
  return lines.length > 1 ? lines.filter(isAlike).flat() : matches;
}

/** Finds a stretch of `old` in `rules`. One that has gone gets an empty place, before the next line that is left. */
function follow(old: string, rules: string, matches: Match[], from: number, to: number): [number, number] {
  const [before, inside, after] = [
    within(matches, 0, from),
    withoutChance(within(matches, from, to), rules),
    within(matches, to, old.length),
  ];
  const [previous, first, last] = [before.at(-1), inside[0], inside.at(-1)];
  const [floor, ceiling] = [previous ? previous.b + previous.length : 0, after[0]?.b ?? rules.length];
  if (first && last) {
    // Words that were changed at either end belong to it, for as many lines as it had there.
    const [lastA, lastB] = [last.a + last.length, last.b + last.length];
    const head = rules
      .slice(floor, first.b)
      .split('\n')
      .slice(-countLines(old.slice(from, first.a)));
    const tail = rules
      .slice(lastB, ceiling)
      .split('\n')
      .slice(0, countLines(old.slice(lastA, to)));
    const [start, end] = [first.b - head.join('\n').trimStart().length, lastB + tail.join('\n').trimEnd().length];
    const shared = inkOf(inside, rules);
    if ((2 * shared) / countInk(old.slice(from, to) + rules.slice(start, end)) >= LEAST_LIKENESS) return [start, end];
  }
  const place = after[0] ? Math.max(floor, rules.lastIndexOf('\n', ceiling)) : ceiling;
  return [place, place];
}

/** The text that a layout last made, and the stretch of it that each slot had. */
function lastText(layout: Layout): { old: string; stretches: { slot: Slot; from: number; to: number }[] } {
  const stretches = [];
  let old = '';
  for (const part of layout) {
    const text = typeof part === 'string' ? part : part.put;
    const [from, to] = [old.length + text.length - text.trimStart().length, old.length + text.trimEnd().length];
    if (typeof part !== 'string') stretches.push({ slot: part, from, to });
    old += text;
  }
  return { old, stretches };
}

/** Lays the rules out as they are now, with each page's slot where its text has got to. */
export function findSlots(layout: Layout, rules: string): FoundLayout {
  const { body } = splitHouseRules(rules);
  const { old, stretches } = lastText(layout);
  let matches = matchTexts(old, body);
  // A page that has gone may share a full stop with its neighbour's new words, and must not cut those off.
  for (const { from, to } of stretches) {
    const [start, end] = follow(old, body, matches, from, to);
    if (start === end) matches = matches.filter(({ a, length }) => a < from || a + length > to);
  }
  const found: FoundLayout = [];
  let cursor = 0;
  for (const { slot, from, to } of stretches) {
    const [start, end] = follow(old, body, matches, from, to);
    const now = body.slice(Math.max(start, cursor), end).trim();
    found.push(body.slice(cursor, end - now.length), { ...slot, now });
    cursor = Math.max(cursor, end);
  }
  return [...found, body.slice(cursor)];
}

/** Puts text in a slot. Text that is new to the rules, or that goes from them, leaves whole paragraphs around it. */
export function fill(slot: FoundSlot, text: string, before: FoundLayout[number] | undefined): FoundLayout {
  const filled = { ...slot, put: text, now: text };
  const isInLine = typeof before === 'string' && before !== '' && !before.endsWith('\n');
  return (text ? slot.now : isInLine) ? [filled] : [BREAK, filled, BREAK];
}

export function assemble(layout: FoundLayout): string {
  const blocks = [''];
  for (const part of layout) {
    if (part === BREAK) blocks.push('');
    else blocks[blocks.length - 1] += typeof part === 'string' ? part : part.now;
  }
  const texts = blocks.map((block) => block.replace(/^\s*\n/, '').trimEnd());
  return texts.filter(Boolean).join(BREAK).trim();
}
