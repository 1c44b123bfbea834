import { Document } from 'yaml';
import { z } from 'zod';
import { checkColour } from '../../game/colours.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { parseCount } from '../../game/pieces.ts';
import { SWITCHES } from '../../game/settings.ts';
import { nameKey, optionalText, requiredText, type TextField } from '../../game/text.ts';
import type { Blueprint, PieceOrder } from '../../game/types.ts';
import { decodeText, describeGuess } from '../decode-text.ts';
import { documentTooLarge } from '../rulebook/rules-file.ts';
import { GameSource, type Mistake, type Path } from './game-source.ts';

/** The format's version. A file written by a release opens in every later one. */
const FORMAT = 1;

function text(field: TextField, check = requiredText) {
  return z.string().transform((typed, context) => {
    try {
      return check(field, typed);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as Error).message });
      return z.NEVER;
    }
  });
}

/** YAML leaves a key with nothing after it as empty text. */
function orBlank<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((value) => (typeof value === 'string' && !value.trim() ? undefined : value), schema.optional());
}

const modelName = orBlank(z.string().trim().max(100, 'Use a name of the form provider/model.'));
const onOrOff = orBlank(
  z
    .string()
    .trim()
    .pipe(z.stringbool({ error: 'Write true or false.' })),
);

const colour = orBlank(text('sideName', (_, typed) => checkColour(typed ?? '')));

const COUNT = `Write a whole number from 1 to ${LIMITS.pieces}.`;
const order = {
  type: text('typeName'),
  count: orBlank(z.string().transform(parseCount).pipe(z.int(COUNT).min(1, COUNT).max(LIMITS.pieces, COUNT))),
  name: orBlank(text('pieceName', optionalText)),
  marker: orBlank(text('marker', optionalText)),
};

const shape = z.strictObject({
  piecemind: z.string().optional(),
  name: text('gameName'),
  // A blank game has no rules yet.
  rules: text('rules', optionalText),
  settings: orBlank(
    z.strictObject({ ...Object.fromEntries(SWITCHES.map(({ option }) => [option, onOrOff])), model: modelName }),
  ),
  piece_types: orBlank(
    z
      .array(z.strictObject({ name: text('typeName'), description: text('description'), model: modelName }))
      .max(LIMITS.pieceTypes, `A game can have at most ${LIMITS.pieceTypes} piece types.`),
  ),
  sides: orBlank(
    z.array(
      z.strictObject({
        name: text('sideName'),
        colour,
        color: colour,
        looks: orBlank(text('looks', optionalText)),
        pieces: z.array(z.strictObject(order)),
      }),
    ),
  ),
  pieces: orBlank(
    z
      .array(
        z.strictObject({
          ...order,
          owner: orBlank(text('playerName', optionalText)),
          instruction: orBlank(text('instruction', optionalText)),
        }),
      )
      .max(LIMITS.pieces, `A game can have at most ${LIMITS.pieces} pieces.`),
  ),
});

function advice(issue: z.core.$ZodIssue): string {
  if (issue.code === 'unrecognized_keys') return 'There is no such field. Check its spelling, or take it out.';
  if (issue.code !== 'invalid_type' || issue.message === COUNT) return issue.message;
  if (issue.input === undefined) return 'This field is missing. Add it.';
  const wanted = { array: 'a list, each item starting with "- "', object: 'fields, as in "name: …"' }[
    String(issue.expected)
  ];
  return `It should be ${wanted ?? 'plain text. If it is, put quotes around it'}.`;
}

type Listed<T> = [path: Path, thing: T][];

function listed<T>(path: Path, things: T[]): Listed<T> {
  return things.map((thing, index) => [[...path, index], thing]);
}

/** A misspelt field also shows as a missing one, and the misspelling is the better clue, so it comes first. */
function shapeMistakes(issues: z.core.$ZodIssue[]): Mistake[] {
  return [
    ...issues.flatMap((issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.map((key): Mistake => [[...issue.path, key], advice(issue)]) : [],
    ),
    ...issues.filter(({ code }) => code !== 'unrecognized_keys').map((issue): Mistake => [issue.path, advice(issue)]),
  ];
}

function* nameMistakes({ pieceTypes, sides = [], pieces }: Blueprint): Generator<Mistake> {
  const pieceLists: Listed<PieceOrder>[] = [
    listed(['pieces'], pieces),
    sides.flatMap((side, index) => listed(['sides', index, 'pieces'], side.pieces)),
  ];
  const namedLists: Listed<{ name?: string; count?: number }>[] = [
    listed(['piece_types'], pieceTypes),
    listed(['sides'], sides),
    ...pieceLists,
  ];
  for (const list of namedLists) {
    // An entry with a count gets numbered names, so another entry may use the same name.
    const keys = list.map(([, { name = '', count = 1 }]) => (count > 1 ? '' : nameKey(name)));
    for (const [index, [path]] of list.entries()) {
      const key = keys[index];
      if (key && keys.indexOf(key) < index) yield [[...path, 'name'], 'This name is used twice. Choose another.'];
    }
  }
  for (const list of pieceLists) {
    let total = 0;
    for (const [path, { type, count = 1 }] of list) {
      if (!pieceTypes.some(({ name }) => nameKey(name) === nameKey(type))) {
        yield [[...path, 'type'], 'No piece type has this name. Use one from piece_types.'];
      }
      total += count;
      if (total > LIMITS.pieces) return yield [path, `A game can have at most ${LIMITS.pieces} pieces.`];
    }
  }
}

/**
 * Reads a game file in YAML or JSON. The receipt is empty unless the encoding, or the meaning of a line, had to be
 * guessed. A refusal names at most `mostTold` mistakes.
 */
export function readGameFile(bytes: Buffer, mostTold = 1): { blueprint: Blueprint; receipt: string } {
  if (bytes.length > LIMITS.documentBytes) throw documentTooLarge();
  const decoded = decodeText(bytes);
  if (!decoded) throw new UserError('That is not a game file. Send a .yaml or .json file, such as an exported game.');
  const source = new GameSource(decoded.text);
  const { data } = source;
  const version = (data as { piecemind?: unknown }).piecemind || FORMAT;
  if (Number(version) !== FORMAT) {
    const next =
      Number(version) > FORMAT ? 'This file is from a newer Piecemind. Upgrade to open it.' : `Write ${FORMAT}.`;
    throw source.refusal([[['piecemind'], next]]);
  }
  const result = shape.safeParse(data, { reportInput: true });
  if (!result.success) throw source.refusal(shapeMistakes(result.error.issues).slice(0, mostTold));
  const { name, rules, settings = {}, piece_types = [], sides, pieces = [] } = result.data;
  const given: Record<string, unknown> = settings;
  const pairs = [...SWITCHES.map(({ key, option }) => [key, given[option]]), ['model', given.model]];
  const blueprint: Blueprint = {
    name,
    rules,
    settings: Object.fromEntries(pairs.filter(([, value]) => value !== undefined)),
    pieceTypes: piece_types.map((type) => ({ ...type, model: type.model ?? null })),
    ...(sides?.length && { sides: sides.map(({ color, ...side }) => (color ? { colour: color, ...side } : side)) }),
    pieces,
  };
  const mistakes = [...nameMistakes(blueprint)];
  if (mistakes.length > 0) throw source.refusal(mistakes.slice(0, mostTold));
  return { blueprint, receipt: [describeGuess(decoded), ...source.notes].filter(Boolean).join(' ') };
}

/** Players, instructions and links are left out, so the file holds no secret. */
export function writeGameFile({ name, rules, settings, pieceTypes, sides = [] }: Blueprint): Buffer {
  const switches = Object.fromEntries(SWITCHES.map(({ key, option }) => [option, settings[key]]));
  const document = new Document({
    piecemind: FORMAT,
    name,
    rules,
    settings: { ...switches, model: settings.model ?? undefined },
    piece_types: pieceTypes.map(({ name, description, model }) => ({ name, description, model: model ?? undefined })),
    sides: sides.length > 0 ? sides : undefined,
  });
  return Buffer.from(document.toString({ lineWidth: 0, blockQuote: 'literal' }));
}
