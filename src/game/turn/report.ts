// The playtest report's data. Scripts read it as JSON, so fields may be added but never changed.

import { median } from '../median.ts';
import type { Answer, Move, Point, Reasking, Roll, Ruling, Settings, Spending, Turn, TurnStatus } from '../types.ts';
import type { MoveView } from '../view/move-view.ts';
import { factsOf, numberOf } from './facts.ts';
import { isCorrection, type Objection, type PieceFigures } from './findings.ts';

export interface ReportMove {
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
  position: string;
  speech: string;
  at: Point | null;
  /** The same as `at` for a piece that stays. */
  to: Point | null;
  /** The points of its path before `to`. */
  via: Point[];
  /** What it acts on without going there. */
  aim: Point | null;
  /** The piece's thinking, followed by its speech. */
  thinking: string;
  rolls: Roll[];
  ruling: Ruling | null;
  /** An earlier ruling that no longer stands, and who ended it. `by` is null if the piece was asked again. */
  overturned: Move['overturned'];
  /** The objection that this answer is to. */
  rethink: { by: string; reason: string } | null;
  replacedBy: Reasking['how'] | null;
  /** This answer was asked for in place of a move, but the earlier move still stands. */
  aside: boolean;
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

export interface ReportTurn {
  number: number;
  status: TurnStatus;
  startedAt: string;
  playedBy: string;
  /** The side that played it. Empty if every side did. */
  side: string;
  note: string;
  /** A data URL. */
  photo: string | null;
  changes: TextChange[];
  moves: ReportMove[];
  spending: Spending;
}

export interface TypeFigures {
  id: number | null;
  /** The type's latest name. */
  name: string;
  answers: number;
  rethought: number;
  overruled: number;
  failed: number;
  lost: number;
  off: number;
  medianMs: number | null;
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
  spending: Spending;
}

export interface Report {
  summary: ReportSummary;
  /**
   * `entry` is what the JSON holds. The page also draws from the turn and its moves, which are in the entry's order.
   */
  turns: AsyncIterable<{ entry: ReportTurn; turn: Turn; moves: MoveView[] }>;
}

export function reportMove(move: MoveView, spending: Spending): ReportMove {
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

export class TypeTally {
  readonly #types = new Map<number | string, TypeFigures & { times: number[] }>();

  /** `names` are those of the types that the game has now, by id. */
  constructor(private readonly names: Map<number | null, string>) {}

  add(move: ReportMove, undone: boolean): void {
    const blank = {
      calls: 0,
      usd: 0,
      unpricedCalls: 0,
      guessedCalls: 0,
      input: 0,
      cacheRead: 0,
      cacheWrite: 0,
      output: 0,
    };
    const counts = { answers: 0, rethought: 0, overruled: 0, failed: 0, lost: 0, off: 0 };
    const key = move.typeId ?? move.type;
    const type = this.#types.get(key) ?? {
      id: move.typeId,
      name: '',
      ...counts,
      medianMs: null,
      spending: blank,
      times: [],
    };
    type.name = this.names.get(move.typeId) ?? move.type;
    this.#types.set(key, type);
    for (const sum of Object.keys(blank) as (keyof Spending)[]) type.spending[sum] += move.spending[sum];
    if (undone || move.replacedBy === 'second-look' || move.state === 'cancelled' || move.state === 'thinking') return;
    type.answers++;
    if (move.replacedBy === 'rethink') type.rethought++;
    if (isCorrection(move.ruling, move.state)) type.overruled++;
    if (move.state === 'lost' || move.state === 'off') type[move.state]++;
    else if (move.move === null) type.failed++;
    else type.times.push(move.tookMs);
  }

  /** The most troubled first. Being off the board is the game's doing, and no trouble. */
  figures(): TypeFigures[] {
    const trouble = ({ rethought, overruled, failed, lost, answers }: TypeFigures): number =>
      (rethought + overruled + failed + lost) / (answers || 1);
    return [...this.#types.values()]
      .map(({ times, ...type }) => ({
        ...type,
        medianMs: median(times) ?? null,
      }))
      .sort((a, b) => trouble(b) - trouble(a));
  }
}
