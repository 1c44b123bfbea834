import { type Scale, scaleFor, toPoint } from '../prompt/scale.ts';
import { cleanText, joinParts } from '../text.ts';
import { NOTHING_SAID, type Point, type Said } from '../types.ts';
import { splitTemplate, withoutMarks } from './chat-template.ts';
import { finalAnswer, type LabelledLine } from './final-answer.ts';
import { type Field, LABELS } from './form.ts';
import { asLines, WRAPPER_END } from './layouts.ts';
import { type Pointed, readPoints } from './points.ts';

export interface ParsedReply extends Omit<Said, 'at'> {
  move: string | null;
  at: Point | 'lost' | 'off' | null;
}

/** The Markdown around a value. Without the look-behind, finding the run at the end would take quadratic time. */
const WRAPPING = /^[\s_`|]+|(?<![\s_`|])[\s_`|]+$/g;

function unwrap(text: string): string {
  const inner = text.replace(WRAPPING, '');
  // Unwrapping "`a` to `b`" would leave two stray backticks.
  return text.match(WRAPPING)?.join('').includes('`') ? inner.replaceAll('`', '') : inner;
}

/** A single star is emphasis only if another opened it. In backgammon's "24/18*" it is a hit. */
function readValue(text: string, { start, end, stop }: LabelledLine): string {
  const labelStars = text.slice(start, end).replace(/\*\s/g, '').split('*').length - 1;
  const written = text.slice(end, stop).replace(/(?<!\\)\*\*/g, '');
  const closesLabel = labelStars % 2 === 1 && written.startsWith('*');
  let value = unwrap(closesLabel ? written.slice(1) : written);
  if (labelStars % 2 === 1 && !closesLabel) value = value.replace(/\*$/m, '');
  else if (/^\*[^\s*][^*]*\*$/.test(value)) value = value.slice(1, -1);
  return /[^\s*]/.test(value) ? unwrap(value).replaceAll('\\*', '*') : '';
}

/** The stretches of text ahead of the answer's lines, between them and after them. */
function around(text: string, lines: LabelledLine[]): string[] {
  const starts = [0, ...lines.map(({ stop }) => stop)];
  return starts.map((start, index) =>
    text
      .slice(start, lines[index]?.start)
      .replaceAll(WRAPPER_END, '')
      .trim()
      .replace(/(?:^|\n)---$|^---(?:\n|$)/g, ''),
  );
}

/** Tables put their own quotation marks round speech. */
function unquote(speech: string): string {
  return /^["“]([^"“”]+)["”]$/.exec(speech)?.[1] ?? speech;
}

function isPoint(value: Point | string | null | undefined): value is Point {
  return typeof value === 'object' && value !== null;
}

export function parseReply(reply: string, scale: Scale): ParsedReply {
  const parts = splitTemplate(cleanText(reply));
  const runOn = withoutMarks(parts.runOn);
  const { text, aside } = asLines(parts.text);
  const lines = finalAnswer(text);
  const values: Partial<Record<Field, string>> = {};
  for (const line of lines) values[line.field] = readValue(text, line);
  const pointed = (field: Field): (Exclude<Pointed, object> | Point)[] => {
    const yFirst = lines.some((line) => line.field === field && /yx$/i.test(line.written));
    return readPoints(values[field] ?? '').map((read) =>
      typeof read === 'string' || !read
        ? read
        : toPoint({ ...read, order: read.order ?? (yFirst ? 'yx' : undefined) }, scale),
    );
  };
  const [places, path, [aim]] = [pointed('at'), pointed('to'), pointed('aim')];
  // A piece stands in one place, so several are guesses.
  const [at = null, to = null] = [places.length > 1 ? null : places[0], path.at(-1)];
  const absent = at === 'lost' || at === 'off';
  if (!values.move && !absent) {
    const thinking = joinParts([parts.thinking, parts.text, runOn]);
    return { ...NOTHING_SAID, thinking, move: null };
  }
  const goal = to === 'stay' ? at : to;
  return {
    thinking: joinParts([parts.thinking, ...aside, ...around(text, lines), runOn]),
    speech: unquote(values.say ?? ''),
    position: values.position ?? '',
    move: values.move || null,
    at: at === 'stay' ? null : at,
    to: !absent && isPoint(goal) ? goal : null,
    via: !absent && isPoint(goal) ? path.slice(0, -1).filter(isPoint) : [],
    aim: !absent && isPoint(aim) ? aim : null,
  };
}

/** The parser's patterns are compiled in their first two uses, which would hold up the evening's first move. */
export function compileReplyParser(): void {
  const reply = LABELS.map((label) => `${label}: 10, 20`).join('\n');
  for (let use = 0; use < 2; use++) parseReply(reply, scaleFor('', { width: 1, height: 1 }));
}
