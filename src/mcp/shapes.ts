// The parts that several tools' results share.
import { z } from 'zod';

const point = z.object({ x: z.number(), y: z.number() }).nullable();

export const paging = {
  page: z.int(),
  pages: z.int().describe('If there are more, call again with the next page'),
};

export const links = z
  .object({
    join: z.string(),
    board: z.string(),
    manage: z.string().optional().describe('Secret: only for the designer'),
  })
  .nullable()
  .describe('Pages of the web table. Null where no host runs one');

export const listedGame = z.object({
  code: z.string(),
  name: z.string(),
  players: z.int(),
  turns: z.int(),
  running: z.boolean(),
  ended: z.boolean(),
  in_discord: z.boolean(),
});

export const savedGame = z.object({
  code: z.string(),
  name: z.string(),
  piece_count: z.int(),
  links,
  notes: z.array(z.string()).describe('What was guessed, added or left as it was'),
});

export const nextSide = z.string().describe('The side that plays the next photo. Empty unless sides take turns');

export const move = z.object({
  number: z.int().describe('Its number on the map'),
  piece: z.string(),
  type: z.string(),
  side: z.string(),
  owner: z.string(),
  state: z
    .enum(['moved', 'lost', 'off', 'no-move', 'failed', 'cancelled', 'thinking'])
    .describe(
      'lost: it cannot find itself in the photo. off: it is missing from the photo. no-move: its reply named none',
    ),
  text: z.string().describe('What the piece chose; or why it has no move, and what to do'),
  ruling: z
    .object({ by: z.string(), text: z.string(), struck: z.boolean() })
    .nullable()
    .describe('It counts in place of what the piece chose'),
  thinking_again: z.boolean().describe('This move stands until the new one is in'),
  details: z.array(z.string()).describe('Its speech, position, dice and rethinks'),
  at: point.describe('Where it stands, as fractions of the photo from the top left'),
  to: point.describe('Where it goes'),
  via: z.array(point.unwrap()).describe('The bends of its path'),
  aim: point.describe('What it acts on without going there'),
});

export const turn = z.object({
  code: z.string(),
  turn: z.int(),
  status: z.enum(['running', 'done', 'cancelled', 'interrupted', 'undone']),
  side: z.string().describe('The side that played it. Empty if every side did'),
  next_side: nextSide,
  summary: z.string(),
  cost: z.string(),
  to_settle: z.array(z.object({ kind: z.string(), problem: z.string(), numbers: z.array(z.int()) })),
  moves: z.array(move),
  ...paging,
});

export const oneMove = z.object({
  code: z.string(),
  turn: z.int(),
  summary: z.string(),
  move: move.extend({ thinking: z.string() }),
});

export const report = z.object({
  code: z.string(),
  name: z.string(),
  turn_count: z.int(),
  cost: z.string(),
  types: z
    .array(
      z.object({
        name: z.string(),
        answers: z.int(),
        rethought: z.int(),
        overruled: z.int(),
        failed: z.int(),
        lost: z.int(),
        off: z.int(),
        median_ms: z.number().min(0).nullable(),
        cost: z.string(),
      }),
    )
    .describe('The most troubled first'),
  turns: z.array(
    z.object({
      turn: z.int(),
      status: turn.shape.status,
      note: z.string(),
      roll_call: z.string().optional().describe('Why it gave some pieces no point'),
      cost: z.string(),
    }),
  ),
  changes: z
    .array(z.object({ before_turn: z.int(), of: z.string(), removed: z.string(), added: z.string() }))
    .describe('Edits to the rules and the descriptions'),
  moves: z.array(
    move.extend({
      turn: z.int(),
      counts: z.boolean().describe('False if its turn was undone, or another answer of this piece stands'),
      outcome: z
        .enum(['made', 'not-made', 'otherwise'])
        .nullable()
        .describe('What a later photo shows of the move, if one tells'),
      instruction: z.string().describe("Its owner's secret"),
      thinking: z.string(),
    }),
  ),
  ...paging,
});
