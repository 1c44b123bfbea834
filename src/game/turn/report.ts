// The playtest report's data. Scripts read it as JSON, so fields may be added but never changed.

import type { Answer, Move, Reasking, Roll, Said, Settings, Spending, Turn } from '../types.ts';
import type { MoveView } from '../view/move-view.ts';
import { factsOf, numberOf } from './facts.ts';
import type { Objection, PieceFigures, TypeFigures } from './findings.ts';
import type { Outcome, OutcomeCounts } from './outcomes.ts';

export interface ReportMove extends Said, Pick<Move, 'ruling' | 'overturned' | 'aside'> {
  /** The piece's number on the turn's map. */
  number: number;
  piece: string;
  /** The type's name in that turn. `typeId` stays the same through a renaming. */
  type: string;
  typeId: number | null;
  /** Empty for a piece on no side. */
  side: string;
  owner: string;
  marker: string;
  instruction: string;
  state: Answer['state'] | 'thinking';
  move: string | null;
  /** Why there is no move. */
  reason: string | null;
  /** The piece's thinking, followed by its speech. */
  thinking: string;
  rolls: Roll[];
  /** The objection that this answer is to. */
  rethink: { by: string; reason: string } | null;
  replacedBy: Reasking['how'] | null;
  /** Where a later photo shows the piece. Null if it chose to stay, or if no photo tells. */
  outcome: Outcome | null;
  model: string;
  tookMs: number;
  spending: Spending;
}

export interface TextChange {
  /** A piece type's name, or null for the rules. */
  of: string | null;
  removed: string[];
  added: string[];
  text: string;
}

export interface ReportTurn extends Pick<Turn, 'number' | 'status' | 'playedBy' | 'side' | 'note'> {
  startedAt: string;
  /** A data URL. */
  photo: string | null;
  changes: TextChange[];
  moves: ReportMove[];
  spending: Spending;
}

export interface ReportSummary {
  piecemindReport: 1;
  game: { name: string; code: string; settings: Settings; scripted: boolean };
  players: string[];
  sides: { name: string; colour: string; looks: string; players: string[] }[];
  turnCount: number;
  firstRules: string;
  photos: 'full' | 'reduced' | 'left out';
  types: TypeFigures[];
  objections: Objection[];
  pieces: PieceFigures[];
  /** Of the moves that go somewhere. */
  outcomes: OutcomeCounts;
  spending: Spending;
}

export interface Report {
  summary: ReportSummary;
  /**
   * `entry` is what the JSON holds. The page also draws from the turn and its moves, which are in the entry's order.
   */
  turns: AsyncIterable<{ entry: ReportTurn; turn: Turn; moves: MoveView[] }>;
}

export function reportMove(move: MoveView, spending: Spending, outcome: Outcome | null = null): ReportMove {
  const { piece, answer, ruling, rethinks, replaced } = move;
  // The JSON gives a reason with its advice in every turn, though the view drops that once play has moved on.
  const { moved, text, thinking } = factsOf(move);
  const rethink = rethinks.at(-1);
  return {
    number: numberOf(move),
    piece: piece.name,
    type: piece.typeName,
    typeId: piece.typeId,
    side: piece.side ?? '',
    owner: piece.ownerName,
    marker: piece.marker,
    instruction: piece.instruction,
    state: answer?.state ?? 'thinking',
    move: moved ? text : null,
    reason: answer && !moved ? text : null,
    position: answer?.position ?? '',
    speech: answer?.speech ?? '',
    at: answer?.at ?? null,
    to: answer?.to ?? null,
    via: answer?.via ?? [],
    aim: answer?.aim ?? null,
    thinking: [thinking, answer?.speech].filter(Boolean).join('\n\n'),
    rolls: answer?.rolls ?? [],
    ruling,
    overturned: move.overturned,
    rethink: rethink ? { by: rethink.by, reason: rethink.reason } : null,
    replacedBy: replaced?.how ?? null,
    aside: move.aside,
    outcome,
    model: answer?.model ?? piece.model,
    tookMs: answer?.tookMs ?? 0,
    spending,
  };
}

/** The lines that only one of the two texts has. Nothing if they are the same, or if there was no text before. */
export function textChange(of: string | null, before: string | undefined, text: string): TextChange[] {
  if (before === undefined || before === text) return [];
  const only = (one: string, other: string): string[] => {
    const known = new Set(other.split('\n'));
    return one.split('\n').filter((line) => line.trim() && !known.has(line));
  };
  return [{ of, removed: only(before, text), added: only(text, before), text }];
}
