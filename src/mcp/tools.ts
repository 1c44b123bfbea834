// What each tool takes and gives. The bridge reads this too, so it imports nothing that does the work.
import type { CallToolResult, ToolAnnotations } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { SWITCHES } from '../game/settings.ts';
import { clip, listSome } from '../game/text.ts';
import * as shapes from './shapes.ts';

export interface Tool {
  title: string;
  description: string;
  annotations: ToolAnnotations;
  inputSchema: z.ZodObject;
  /** A tool that gives a picture has none, since some clients show only the structured content. */
  outputSchema?: z.ZodObject;
}

/** Clients give a call up after about a minute, whatever progress it reports. */
const LONGEST_WAIT_SECONDS = 45;

/** A tool's arguments. An unknown one is refused, or a misspelt argument would be dropped in silence. */
function takes<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const refuse = (keys: string[]): string =>
    keys.includes('photo_path')
      ? 'A host never opens a path. Send photo_base64, or connect through "piecemind mcp --url", which reads the file.'
      : `There is no argument ${clip(listSome(keys, 3), 80)}. Choose from: ${Object.keys(shape).join(', ') || 'none'}.`;
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? refuse(issue.keys) : undefined),
  });
}

const FROM_ONE = 'Give a whole number, 1 or more.';
const SECONDS = `Give a number of seconds from 0 to ${LONGEST_WAIT_SECONDS}.`;

export const text = z.string('This is missing. Add it.');
const fromOne = z.int(FROM_ONE).min(1, FROM_ONE);

const code = text.describe("The game's five letters, from list_games or create_game");
const page = fromOne.default(1).describe('Which page of a long result');
const turn = fromOne.optional().describe("The turn's number. Left out, it is the latest");
const piece = z
  .union([z.string(), z.int()], "Give the piece's name, or its number on the map.")
  .describe('Its name, or its number on the map');
const wait_seconds = z
  .number(SECONDS)
  .min(0, SECONDS)
  .max(LONGEST_WAIT_SECONDS, SECONDS)
  .default(LONGEST_WAIT_SECONDS)
  .describe('How long to wait for the pieces');
const game_file = text.describe('The whole game file, as YAML or JSON text');

const FILE_FORMAT = `name: Crossing
rules: |
  The board has columns A to E and rows 1 to 5. Each piece may step one square.
piece_types:
  - name: scout
    description: A small red pawn. Quick and curious.
pieces:
  - { type: scout, name: Pip, owner: Red, marker: blue sticker, instruction: Keep left }
  - { type: scout, count: 3, owner: Blue }

A description says how the piece looks in a photo, and how it behaves. In place of pieces, a file may have sides, each
with a name, pieces (type, count, name, marker), and optionally a colour and looks (how its pieces differ from other
sides' pieces of the same type, so that one type serves every side). With neither, one piece of each type plays. Optional settings, each
true or false: ${SWITCHES.map(({ option, help }) => `${option} (${help})`).join('; ')}.`;

const READS = { readOnlyHint: true, openWorldHint: false };
const WRITES = { readOnlyHint: false, destructiveHint: false, idempotentHint: false, openWorldHint: false };
const ASKS_MODELS = { ...WRITES, openWorldHint: true };

export const TOOLS = {
  list_games: {
    title: 'List the games',
    description: 'Lists the games, with the one that was played last first.',
    annotations: READS,
    inputSchema: takes({ page }),
    outputSchema: z.object({ games: z.array(shapes.listedGame), ...shapes.paging }),
  },
  get_game: {
    title: 'Read a game',
    description: "Gives a game's file, which edit_game takes back, and its players and pieces.",
    annotations: READS,
    inputSchema: takes({ code, page }),
    outputSchema: z.object({
      code: z.string(),
      name: z.string(),
      ended: z.boolean(),
      turns: z.int(),
      next_side: shapes.nextSide,
      links: shapes.links,
      players: z.array(z.string()),
      game_file: z.string().describe('A long one runs over several pages. Join them all before editing it'),
      pieces: z.array(
        z.object({
          name: z.string(),
          type: z.string(),
          side: z.string(),
          owner: z.string().min(1).nullable().describe('Null while it waits for one. It does not play then'),
          marker: z.string(),
          benched: z.boolean(),
        }),
      ),
      ...shapes.paging,
    }),
  },
  create_game: {
    title: 'Make a game',
    description: `Makes a game that can be played at once. Each mistake in the file is told with its line. For example:\n\n${FILE_FORMAT}`,
    annotations: WRITES,
    inputSchema: takes({ game_file }),
    outputSchema: shapes.savedGame,
  },
  edit_game: {
    title: 'Edit a game',
    description:
      "Gives a game the file's name, rules, settings and piece types from the next turn on, and adds the file's pieces that it lacks. Its turns, players and pieces are kept as they are, instructions included: to change those, make a new game.",
    annotations: { ...WRITES, destructiveHint: true, idempotentHint: true },
    inputSchema: takes({ code, game_file }),
    outputSchema: shapes.savedGame,
  },
  play_turn: {
    title: 'Play a turn',
    description:
      'Shows a photo of the board to every piece, and gives their moves. Each piece is a paid model call. If the status is still "running", call wait_for_turn, and do not play the photo again. A picture attached to the chat cannot reach this tool.',
    annotations: ASKS_MODELS,
    inputSchema: takes({
      code,
      note: text.default('').describe('Told to every piece, for this turn only'),
      side: text.optional().describe('The side that plays this photo, if not the one whose turn it is'),
      photo_base64: text.optional().describe("The photo's bytes in base64"),
      wait_seconds,
    }),
    outputSchema: shapes.turn,
  },
  wait_for_turn: {
    title: "Get a turn's moves",
    description: 'Gives the moves of a turn, and first waits for it if it is running. It costs nothing.',
    annotations: READS,
    inputSchema: takes({ code, turn, page, wait_seconds }),
    outputSchema: shapes.turn,
  },
  get_map: {
    title: "See a turn's map",
    description: "Gives the turn's photo as a picture, with each piece's number and an arrow for its move.",
    annotations: READS,
    inputSchema: takes({ code, turn }),
  },
  rethink_move: {
    title: 'Have a piece rethink',
    description:
      'Asks one piece of the latest turn again, which is a paid model call. Give either reason or where. A move that it has made stands until the new one is in.',
    annotations: ASKS_MODELS,
    inputSchema: takes({
      code,
      piece,
      reason: text.optional().describe('What is wrong with its move'),
      where: text.optional().describe('For a piece that is lost, or took itself for another: where it stands'),
      wait_seconds,
    }),
    outputSchema: shapes.oneMove,
  },
  rule_on_move: {
    title: 'Rule on a move',
    description: 'Records what really happened to a move, in place of any earlier ruling. No model is called.',
    annotations: { ...WRITES, destructiveHint: true, idempotentHint: true },
    inputSchema: takes({
      code,
      piece,
      ruling: text.default('').describe('What happened, or why the move is struck'),
      kind: z
        .enum(['record', 'strike', 'withdraw'], 'Choose from: record, strike, withdraw.')
        .default('record')
        .describe('strike: the move does not count. withdraw: take the ruling back'),
      turn,
    }),
    outputSchema: shapes.oneMove,
  },
  get_report: {
    title: 'Read the playtest report',
    description:
      "Gives figures by piece type, then the turns, the edits, and every answer with its thinking. It is the manager's report, and holds the players' secret instructions.",
    annotations: READS,
    inputSchema: takes({ code, turn: turn.describe("Only this turn's edits and answers"), page }),
    outputSchema: shapes.report,
  },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;
export type Input<Name extends ToolName> = z.output<(typeof TOOLS)[Name]['inputSchema']>;
export type Output<Name extends ToolName> = (typeof TOOLS)[Name] extends { outputSchema: infer Schema }
  ? z.output<Schema>
  : CallToolResult;
