// Reads a model's answer as a draft, or says what is wrong with it.

import { z } from 'zod';
import { parseColour } from '../colours.ts';
import { attempt } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { cleanName, cleanText, clip, formatNumber, nameKey } from '../text.ts';
import type { Blueprint } from '../types.ts';
import { named } from './additions.ts';
import { type Draft, type DraftType, MOST_DRAFT_SIDES, MOST_QUESTIONS, repeatedName } from './draft.ts';

const MOST_MISTAKES = 8;

/** The mistakes are sentences for the model. `tooLarge` is one for the manager, if a limit is among them. */
export type DraftReading = { draft: Draft } | { mistakes: string[]; tooLarge?: string };

function needed(clean: (text: string) => string, most: number): z.ZodType<string> {
  const bounds = z
    .string()
    .min(1, 'It is empty.')
    .max(most, `It is over ${formatNumber(most)} characters.`);
  return z.string().transform(clean).pipe(bounds);
}

/** A field that the draft can do without is not worth a second paid call, so it is cut to fit. */
function optional(most: number): z.ZodType<string> {
  return z
    .string()
    .nullish()
    .transform((text) => clip(cleanName(text ?? ''), most));
}

const name = needed(cleanName, LIMITS.name);
const count = z.preprocess(
  (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : (value ?? null)),
  z.int('Write a whole number, or null.').min(0, 'Write 0 or more.').nullable(),
);

const answerShape = z.object({
  name: optional(LIMITS.name),
  take_turns: z.boolean(),
  piece_types: z.array(z.object({ name, description: needed(cleanText, LIMITS.description) })),
  sides: z.array(
    z.object({
      name,
      colour: optional(LIMITS.name),
      color: optional(LIMITS.name),
      looks: optional(LIMITS.marker),
      pieces: z.array(z.object({ type: name, count })),
    }),
  ),
  questions: z
    .array(
      z.object({
        question: needed(cleanName, LIMITS.ruling),
        quote: optional(LIMITS.ruling),
        suggestion: optional(LIMITS.ruling),
      }),
    )
    .default([]),
});
type Answer = z.output<typeof answerShape>;

/** A model with no JSON mode may put its object in a code fence, or say something around it. */
function jsonIn(text: string): unknown {
  const fenced = [...text.matchAll(/```(?:json)?([^`]*)```/gi)].map(([, inside = '']) => inside).reverse();
  const objects = [text, ...fenced].map((each) => each.slice(each.indexOf('{'), each.lastIndexOf('}') + 1));
  return objects.map((object) => attempt(() => JSON.parse(object))).find(Boolean);
}

function overLimit({ piece_types, sides }: Answer): string | undefined {
  const pieces = sides.flatMap((side) => side.pieces).reduce((sum, { count }) => sum + (count ?? 0), 0);
  const sizes = [
    [pieces, 'pieces', LIMITS.pieces],
    [piece_types.length, 'piece types', LIMITS.pieceTypes],
    [sides.length, 'sides', MOST_DRAFT_SIDES],
  ] as const;
  const over = sizes.find(([size, , most]) => size > most);
  return over && `The draft has ${formatNumber(over[0])} ${over[1]}, and the limit is ${over[2]}.`;
}

function nameMistakes({ piece_types, sides }: Answer, types: DraftType[]): string[] {
  const unknown = sides.flatMap(({ pieces }) => pieces.map(({ type }) => type)).filter((type) => !named(types, type));
  return [
    ...[repeatedName(piece_types), repeatedName(sides)].flatMap((twice) =>
      twice ? `The name "${twice}" is used twice.` : [],
    ),
    ...[...new Set(unknown)].map((type) => `A side has a "${type}", which is not in piece_types.`),
  ];
}

/** Only letters and digits are compared, as a model tidies a quotation's spaces, hyphens and quotation marks. */
function lettersOf(text: string): string {
  return nameKey(text).replace(/[^\p{L}\p{N}]/gu, '');
}

function countOf(pieces: Answer['sides'][number]['pieces'], type: DraftType): number | null {
  const counts = pieces.filter((order) => nameKey(order.type) === nameKey(type.name)).map((order) => order.count);
  return counts.reduce<number | null>((sum, each) => (sum === null || each === null ? null : sum + each), 0);
}

export function readDraft(text: string, game: Pick<Blueprint, 'rules' | 'pieceTypes'>): DraftReading {
  const json = jsonIn(text);
  if (json === undefined) return { mistakes: ['It is not one whole, valid JSON object.'] };
  const { data: answer, error } = answerShape.safeParse(json);
  if (!answer) {
    return {
      mistakes: error.issues.slice(0, MOST_MISTAKES).map(({ path, message }) => `${path.join('.')}: ${message}`),
    };
  }
  // A side may have pieces of a type that the game has already, and that the model did not repeat.
  const used = new Set(answer.sides.flatMap(({ pieces }) => pieces.map(({ type }) => nameKey(type))));
  const borrowed = game.pieceTypes.filter(({ name }) => used.has(nameKey(name)) && !named(answer.piece_types, name));
  const types = [...answer.piece_types, ...borrowed].map(({ name, description }) => ({
    name,
    description,
    dropped: false,
  }));
  const tooLarge = overLimit(answer);
  const mistakes = [
    ...(tooLarge ? [`${tooLarge} Draft the smallest game that the rules allow.`] : []),
    ...nameMistakes(answer, types),
  ];
  if (mistakes.length > 0) return { mistakes: mistakes.slice(0, MOST_MISTAKES), tooLarge };
  const rules = lettersOf(game.rules);
  const draft: Draft = {
    name: answer.name,
    takeTurns: answer.take_turns,
    types,
    sides: answer.sides.map(({ name, colour, color, looks, pieces }) => ({
      name,
      colour: [colour, color].find((each) => parseColour(each)) ?? '',
      looks,
      counts: types.map((type) => countOf(pieces, type)),
    })),
    questions: answer.questions.slice(0, MOST_QUESTIONS).map(({ question, quote, suggestion }) => ({
      question,
      // Words that the rules do not have are never shown as theirs.
      quote: quote.split(/…|\.{3}/).every((part) => rules.includes(lettersOf(part))) ? quote : '',
      suggestion,
      takesSuggestion: false,
      answer: '',
    })),
  };
  return { draft };
}
