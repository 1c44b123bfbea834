import { cleanText } from './text.ts';

export interface ParsedReply {
  /** The text ahead of the answer lines. */
  said: string;
  position: string;
  move: string | null;
}

interface Marker {
  word: 'move' | 'position';
  capitals: boolean;
  start: number;
  end: number;
}

const MARKER = /(?<![\p{L}\p{N}])(move|position)[*_`~ \t]{0,6}[:：]/giu;
const LOOK_BACK = 24;
const LONGEST_PART = 500;
const OPENING = /(?:^|\n)[\s>#*_`~|•+-]*(?:\d+[.)]\s*)?[*_`~]*(?:(?:my|final|my final) )?[*_`~]*$/i;
const AFTER_SENTENCE = /(?<=[.!?。] )[*_`]*$|[*_]{2,3}$/;
const ABOUT_THE_PAST = /\b(?:previous|last|rejected)[ _]$/i;

/** In "MOVE: attack. Move: B2 to C2", and in a list under the marker, the second "Move:" is a part of the move. */
function isPartOfMove(earlier: Marker | undefined, text: string, start: number, lead: string): boolean {
  if (earlier?.word !== 'move' || !earlier.capitals || start - earlier.end > LONGEST_PART) return false;
  const between = text.slice(earlier.end, start);
  if (!lead.includes('\n')) return !between.includes('\n') && !/my|final/i.test(lead);
  return /^\n *(?:[-+•]|\* |\d)/.test(lead) && !between.trim().includes('\n\n');
}

/** "move:" in the middle of a sentence is prose, unless it is in capitals or emphasised. */
function findMarkers(text: string): Marker[] {
  const markers: Marker[] = [];
  for (const match of text.matchAll(MARKER)) {
    const word = match[1] ?? '';
    const capitals = word === word.toUpperCase();
    const from = Math.max(0, match.index - LOOK_BACK);
    const before = (from > 0 ? 'x' : '') + text.slice(from, match.index);
    const lead = (OPENING.exec(before) ?? AFTER_SENTENCE.exec(before))?.[0];
    if (lead === undefined && (!capitals || ABOUT_THE_PAST.test(before))) continue;
    const isMove = word.toLowerCase() === 'move';
    // Where it will end up is not where it stands.
    if (!isMove && /final/i.test(lead ?? '')) continue;
    const start = match.index - (lead?.length ?? 0);
    if (isMove && !capitals && isPartOfMove(markers.at(-1), text, start, lead ?? '')) continue;
    markers.push({ word: isMove ? 'move' : 'position', capitals, start, end: match.index + match[0].length });
  }
  return markers;
}

/** Drops the Markdown around a value. A loop, because a regular expression for trailing runs is quadratic. */
function unwrap(value: string): string {
  const text = value.replace(/^[ \t]{0,8}```[a-z]{0,12}[ \t]{0,8}$/gm, '').replace(/\*\*/g, '');
  const isWrapping = (character: string | undefined): boolean => /[\s*_`|]/.test(character ?? '');
  let start = 0;
  let end = text.length;
  while (start < end && isWrapping(text[start])) start++;
  while (end > start && isWrapping(text[end - 1])) end--;
  const inner = text.slice(start, end);
  // Unwrapping "`a` to `b`" would leave two stray backticks.
  return /`/.test(text.slice(0, start) + text.slice(end)) ? inner.replaceAll('`', '') : inner;
}

export function parseReply(reply: string): ParsedReply {
  const text = cleanText(reply);
  const markers = findMarkers(text);
  const at = markers.findLastIndex(({ word }) => word === 'move');
  const marker = markers[at];
  if (!marker) return { said: text, position: '', move: null };

  const before = markers[at - 1]?.word === 'position' ? markers[at - 1] : undefined;
  // With a position given already, a later one is a part of the move.
  const after = before ? undefined : markers[at + 1];
  const move = unwrap(text.slice(marker.end, after?.start));
  if (!move) return { said: text, position: '', move: null };

  let position = '';
  let between = '';
  if (before) {
    const [first = '', ...rest] = unwrap(text.slice(before.end, marker.start)).split('\n\n');
    position = first;
    between = rest.join('\n\n');
  } else if (after) {
    position = text.slice(after.end);
  }
  const ahead = text
    .slice(0, (before ?? marker).start)
    .trimEnd()
    .replace(/(?:^|\n)(?:```[a-z]{0,12}|---)$/, '');
  return { said: `${ahead}\n\n${between}`.trim(), position: unwrap(position), move };
}
