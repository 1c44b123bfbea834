// Reads what a roll call or a second look answered.
import { z } from 'zod';
import { type Scale, toPoint } from '../prompt/scale.ts';
import { splitTemplate } from '../reply/chat-template.ts';
import { withoutLatex } from '../reply/latex.ts';
import { withoutTags } from '../reply/layouts.ts';
import { readPoint, readSpots } from '../reply/points.ts';
import { cleanText, nameKey } from '../text.ts';
import type { Sighting, Spot } from '../types.ts';
import type { RollCall } from './calls.ts';
import { labelOf } from './roll-call-prompt.ts';
import { withStacks } from './spots.ts';

const LONGEST_LINE = 300;
/** A model that loops can list without end. */
const MOST_SPOTS = 200;
const MARKS = /[*`"]/g;

const pair = z.tuple([z.number(), z.number()]);
const box = z.tuple([z.number(), z.number(), z.number(), z.number()]);
/** Qwen writes `bbox_2d` and `point_2d` with x first. Gemini writes `box_2d` and `point` with y first. */
const detection = z.object({
  label: z.union([z.string(), z.number()]),
  x: z.number().optional(),
  y: z.number().optional(),
  bbox_2d: box.optional(),
  box_2d: box.optional(),
  point_2d: pair.optional(),
  point: pair.optional(),
});

/** A model that was trained to detect objects answers as in {"bbox_2d": [180, 280, 220, 320], "label": "pawn"}. */
function detectionAsLine(source: string): string {
  try {
    const fields = JSON.parse(source);
    const { label, bbox_2d, box_2d, point_2d, point, ...named } = detection.parse({
      ...fields,
      label: fields.label ?? fields.type ?? fields.name,
    });
    const middle = (sides?: z.infer<typeof box>): number[] | undefined =>
      sides && [(sides[0] + sides[2]) / 2, (sides[1] + sides[3]) / 2];
    const [x, y] = middle(bbox_2d) ?? middle(box_2d)?.reverse() ?? point_2d ?? [named.x, named.y];
    return `\n${label}: ${x === undefined ? point?.join(', ') : `x=${x}, y=${y}`}\n`;
  } catch {
    return source;
  }
}

/** Molmo answers as in <points x1="61.5" y1="40.2" x2="12.0" y2="40.0" alt="pawn">pawn</points>. */
function pointTagAsLines(tag: string, before: string, attributes: string, inner = ''): string {
  const label = before.includes(':') ? before : `${/alt="([^"]*)"/.exec(attributes)?.[1] ?? inner}:`;
  const pairs = [...attributes.matchAll(/x\d*="([^"]*)" +y\d*="([^"]*)"/g)];
  return pairs.map(([, x, y]) => `${label} <point x="${x}" y="${y}">\n`).join('') || tag;
}

function asLines(reply: string): string[] {
  return withoutLatex(withoutTags(splitTemplate(cleanText(reply)).text.replace(/\{[^{}]{1,400}\}/g, detectionAsLine)))
    .replace(
      /(?<=^|<\/points?>)([^<\n]{0,200})<points? ([^<>]{1,4000})>(?:([^<]{0,200})<\/points?>)?/gm,
      pointTagAsLines,
    )
    .split('\n');
}

/** Every way to read a line as a label and a value. A type's name may itself hold a colon. A row of a table has none. */
function* readings(text: string): Generator<[label: string, value: string]> {
  const line = text.replace(/^\s*\|([^|]*)\|/, '$1:');
  for (const { index } of `${line.slice(0, LONGEST_LINE)}:`.matchAll(/[:：]| [-–=] | at |(?= [([]\s*\d)/g)) {
    const label = line.slice(0, index);
    const bare = label.replace(MARKS, '').replace(/^\s*(?:(?:[-+•>]|#+|\d+[.)])\s+|[{[])/, '');
    const value = line.slice(index).replace(/^(?:[:：]| [-–=] | at )/, '');
    const unnumbered = bare.replace(/\s*(?:#?\d+|\(\d+\))\s*$/, '');
    for (const each of [label, bare, unnumbered, unnumbered.replace(/s\s*$/, '')]) yield [nameKey(each), value];
  }
}

/** Passes over thinking, and over lines that cannot be read. Returns undefined if no line could be. */
export function readRollCall(
  reply: string,
  { numbered, lists, photoSize }: Pick<RollCall, 'numbered' | 'lists' | 'photoSize'>,
  scale: Scale,
): Pick<Sighting, 'followed' | 'lists'> | undefined {
  const followed: Sighting['followed'] = {};
  const seen = new Map<string, Spot[]>();
  // A name such as 6" tank loses its own marks along with the Markdown round it. An exact name comes last, and wins.
  const groups = new Map([
    ...lists.map(({ group }) => [nameKey(labelOf(group.replace(MARKS, ''))), group] as const),
    ...lists.map(({ group }) => [nameKey(labelOf(group)), group] as const),
  ]);
  const list = (group: string, value: string): void => {
    const spots = readSpots(value).flatMap(({ count, ...pair }) => {
      const point = toPoint(pair, scale);
      return point ? { ...point, count } : [];
    });
    if (spots.length > 0 || /^\W{0,8}(?:none\b|\[\])/i.test(value))
      seen.set(group, [...(seen.get(group) ?? []), ...spots].slice(0, MOST_SPOTS));
  };
  /** The group that was named last. Its points may follow, a line each. */
  let heading: string | undefined;
  for (const line of asLines(reply)) {
    const pieceOf = (label: string): RollCall['numbered'][number] | undefined =>
      numbered[Number(/^(?:piece )?#?(\d+)(?: \(.*\))?$/.exec(label)?.[1]) - 1];
    const [label = '', value = ''] =
      [...readings(line)].find(([label]) => label && (groups.has(label) || (/[:：]/.test(line) && pieceOf(label)))) ??
      [];
    const [group, piece] = [groups.get(label), pieceOf(label)];
    if (group) list(group, value);
    else if (piece) {
      const read = readPoint(value);
      const found = read === 'lost' || read === 'off' ? read : read && read !== 'stay' && toPoint(read, scale);
      if (found) followed[piece.slot] = found;
    } else if (heading && !/\p{L}{2}/u.test(line.replace(/stack of/i, '')))
      list(heading, line.replace(/^\s*(?:[-+•*]|\d+[.)])\s/, ''));
    if (group || piece || /\p{L}{2}/u.test(line.replace(/stack of/i, ''))) heading = group;
  }
  if (seen.size === 0 && Object.keys(followed).length === 0) return undefined;
  return { followed, lists: [...seen].map(([group, spots]) => [group, withStacks(spots, photoSize)]) };
}
