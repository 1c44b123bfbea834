// Rewrites an answer that came as JSON, as a table or in tags into the labelled lines that were asked for.

import { attempt } from '../errors.ts';
import { cleanText } from '../text.ts';
import { LABELS, POINTS_LABEL, WORDS_LABEL } from './form.ts';
import { withoutLatex } from './latex.ts';

/**
 * This character marks where a wrapper round the answer, such as a code fence, closed. Clean text has no form feed of
 * its own.
 */
export const WRAPPER_END = '\f';

const NAME = `${WORDS_LABEL}|${POINTS_LABEL}`;
const IS_NAME = new RegExp(`^(?:${NAME})$`, 'i');
const HAS_LABEL = new RegExp(String.raw`\b(?:${NAME})[*_ ]{0,4}[:：]`, 'i');
const LONGEST_JSON = 20_000;
const REMARK_KEY = /^(?:think|thought|reason|rationale|analysis|explanation|note|comment|confidence|name$|piece$)/i;
const WRAPPER_KEY = /^(?:(?:final_?)?answer|response|result|output)$/i;

const line = (name: string, value: string): string => `${name.toUpperCase()}: ${value}`;

function inWords(value: unknown): string {
  if (value === null || typeof value !== 'object') return cleanText(String(value ?? ''));
  const isSteps = Array.isArray(value) && value.every((step) => typeof step === 'string');
  return isSteps ? cleanText(value.join('\n')) : JSON.stringify(value);
}

/**
 * Writes a JSON answer as labelled lines. Returns undefined if a key is unknown, since its value may be a part of the
 * move.
 */
function jsonLines(object: object, remarks: string[]): string | undefined {
  const lines: (string | undefined)[] = [];
  for (const [key, value] of Object.entries(object)) {
    if (IS_NAME.test(key)) lines.push(line(key, inWords(value)));
    else if (REMARK_KEY.test(key)) remarks.push(inWords(value));
    else if (!WRAPPER_KEY.test(key)) return undefined;
    else lines.push(value && typeof value === 'object' ? jsonLines(value, remarks) : inWords(value));
  }
  return lines.includes(undefined) ? undefined : lines.join('\n');
}

function readJson(source: string, aside: string[]): string {
  if (source.length > LONGEST_JSON) return source;
  const remarks: string[] = [];
  const lines = attempt(() => jsonLines(JSON.parse(source), remarks));
  if (!lines || !HAS_LABEL.test(lines)) return source;
  aside.push(...remarks);
  return `${lines}\n${WRAPPER_END}`;
}

/** Only an object that begins a line is read, so that one which is the value of a label stays whole. */
function fromJson(text: string, aside: string[]): string {
  let result = '';
  let from = 0;
  let depth = 0;
  let quoted = false;
  for (const { 0: sign, 1: opening, index } of text.matchAll(/(^ {0,8}\{(?=\s{0,20}"))|\\.|["{}]/gm)) {
    if (depth === 0) {
      if (!opening) continue;
      result += text.slice(from, index);
      [from, depth] = [index, 1];
    } else if (sign === '"') quoted = !quoted;
    else if (quoted || sign[0] === '\\') continue;
    else if (sign !== '}') depth++;
    else if (--depth === 0) {
      result += readJson(text.slice(from, index + 1), aside);
      from = index + 1;
    }
  }
  return result + text.slice(from);
}

/** A table that weighs several moves is no answer, and stays as it is. */
function tableLines(table: string[]): string[] {
  const bare = (cell = ''): string => cell.replace(/[*`:]/g, '').trim();
  const isName = (cell?: string): boolean => IS_NAME.test(bare(cell));
  const rows = table
    .filter((row) => /[^\s|:-]/.test(row))
    .map((row) =>
      row
        .trim()
        .replace(/^\||\|$/g, '')
        .split('|'),
    );
  const [head = [], ...body] = rows;
  const across = head.length > 1 && head.every(isName);
  if (across && (body.length !== 1 || body[0]?.length !== head.length)) return table;
  const down = isName(head[0]) && body.length > 0 ? rows : body;
  const pairs = across ? head.map((name, index) => [name, body[0]?.[index]]) : down;
  const names = new Set(pairs.map(([name]) => bare(name).toLowerCase()));
  if (names.size === 0 || names.size < pairs.length) return table;
  if (!pairs.every((pair) => pair.length === 2 && isName(pair[0]))) return table;
  return [
    ...pairs.map(([name, value]) => line(bare(name), value?.trim().replace(/<br ?\/?>/g, '\n') ?? '')),
    WRAPPER_END,
  ];
}

/** A run of lines that each begin with one bar. */
const TABLE = /(?<![^\n])(?: {0,8}\|[^|\n][^\n]*\n)* {0,8}\|[^|\n][^\n]*/g;

const ANSWER_TAG = /<(\/?)(?:answer|final(?:[_ ]answer)?|response|output|result|solution)>|\[(\/?)ANSWER\]/gi;
const FENCE = /^ {0,8}```[a-z]{0,12} {0,8}$|```$/gm;

/** Drops the marks of a wrapper. One that held labels ends the answer; one round a single value does not. */
function unwrapBlocks(text: string, mark: RegExp, closes: (match: RegExpMatchArray, count: number) => boolean): string {
  let result = '';
  let from = 0;
  let count = 0;
  for (const match of text.matchAll(mark)) {
    const inner = text.slice(from, match.index);
    const heldLines = HAS_LABEL.test(inner) || inner.endsWith('|');
    result += closes(match, count++) && heldLines ? `${inner}\n${WRAPPER_END}` : inner;
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}

/** Without answer tags and HTML's emphasis. */
export function withoutTags(text: string): string {
  // A line break in a table's cell is left for the table's reader.
  const untagged = text
    .replace(/<\/?(?:b|i|em|strong|code|pre)>/g, '')
    .replace(/<br ?\/?>(?![^\n|]{0,500}\|)|<\/?p>/g, '\n');
  return unwrapBlocks(untagged, ANSWER_TAG, (match) => Boolean(match[1] || match[2]));
}

const NAMED_TAG = new RegExp(`<(${NAME})>([^<]{0,4000})</\\1>`, 'gi');
/** A label with no colon, as in "## MOVE" or "**MOVE**". */
const HEADING = new RegExp(String.raw`^(?:#{1,6} |\*\*){1,2}(${LABELS.join('|')})(?:\*\*)? {0,8}$`, 'gm');
const ESCAPED_LINE_END = new RegExp(String.raw`(?:\\n){1,2}(?=(?:${NAME}):)`, 'gi');

/** `aside` is the thinking that a JSON answer held. */
export function asLines(text: string): { text: string; aside: string[] } {
  const aside: string[] = [];
  // JSON is read ahead of LaTeX, because it doubles every backslash.
  const lines = withoutLatex(fromJson(withoutTags(text), aside))
    .replace(TABLE, (table) => tableLines(table.split('\n')).join('\n'))
    .replace(NAMED_TAG, (_, name, value) => `\n${HAS_LABEL.test(value) ? value : line(name, value)}\n${WRAPPER_END}\n`)
    .replace(HEADING, '$1:')
    .replace(ESCAPED_LINE_END, '\n');
  return { text: unwrapBlocks(lines, FENCE, (_, count) => count % 2 === 1), aside };
}
