// What a designer can act on, gathered from all the turns that count.

import { median } from '../lists.ts';
import { surveyMoves } from '../map/paths.ts';
import type { Move, Ruling, Spending, Turn } from '../types.ts';
import { numberOf } from './facts.ts';
import { saysCaptured } from './rulings.ts';
import { hasLeft, isCurrent, isStray } from './status.ts';

/** A time that the players did not accept a piece's move. */
export interface Objection {
  turn: number;
  piece: string;
  /** The type's latest name. */
  type: string;
  kind: 'rethink' | 'ruling' | 'strike';
  /** The move that was objected to. */
  move: string;
  by: string;
  reason: string;
}

export interface PieceFigures {
  number: number;
  name: string;
  type: string;
  /** Empty for a piece on no side. */
  side: string;
  owner: string;
  /** The turns in which it gave a move. */
  moves: number;
  /** Those in which it went nowhere and aimed at nothing. */
  stayed: number;
  /** The turn in which it was benched or first missed from the board, if it never came back. */
  capturedIn: number | null;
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

/** Whether a ruling corrects the piece. One that records a capture, or takes one back, is the game's doing. */
export function isCorrection(ruling: Ruling | null, state: string | undefined): ruling is Ruling {
  return ruling !== null && state !== 'off' && !saysCaptured(ruling.text);
}

export function mostlyStayed({ moves, stayed }: PieceFigures): boolean {
  return stayed > 1 && stayed > moves / 2;
}

const NO_ANSWERS = { answers: 0, rethought: 0, overruled: 0, failed: 0, lost: 0, off: 0 };

/** Being off the board is the game's doing, and no trouble. */
function troubleOf({ rethought, overruled, failed, lost, answers }: TypeFigures): number {
  return (rethought + overruled + failed + lost) / (answers || 1);
}

export class Findings {
  readonly objections: Objection[] = [];
  readonly #pieces = new Map<number | string, PieceFigures>();
  readonly #types = new Map<number | string, Omit<TypeFigures, 'medianMs'> & { times: number[] }>();

  /** `typeNames` are those of the types that the game has now, by id. */
  constructor(private readonly typeNames: Map<number | null, string>) {}

  /** Turns must be added in order, each with all its moves. */
  add(turn: Turn, moves: Move[], spendingOf: (move: Move) => Spending): void {
    for (const move of moves) this.#addToType(turn, move, spendingOf(move));
    if (turn.status === 'undone') return;
    this.#addObjections(turn, moves);
    const current = moves.filter(isCurrent);
    const idle = surveyMoves(current, turn.photoSize).paths.filter(({ kind, aim }) => kind === 'stays' && !aim);
    for (const move of current) {
      const { name, side = '', ownerName: owner } = move.piece;
      const key = move.pieceId ?? name;
      const { moves = 0, stayed = 0, capturedIn = null } = this.#pieces.get(key) ?? {};
      this.#pieces.set(key, {
        number: numberOf(move),
        name,
        type: this.#typeOf(move),
        side,
        owner,
        moves: moves + Number(move.answer?.state === 'moved'),
        stayed: stayed + Number(idle.some((path) => path.move === move)),
        capturedIn: (hasLeft(move) && !isStray(move)) || move.benched ? (capturedIn ?? turn.number) : null,
      });
    }
  }

  get pieces(): PieceFigures[] {
    return [...this.#pieces.values()].sort((a, b) => a.number - b.number);
  }

  /** The most troubled first. */
  get types(): TypeFigures[] {
    return [...this.#types.values()]
      .map(({ times, ...type }) => ({ ...type, medianMs: median(times) ?? null }))
      .sort((a, b) => troubleOf(b) - troubleOf(a));
  }

  #typeOf({ piece }: Move): string {
    return this.typeNames.get(piece.typeId) ?? piece.typeName;
  }

  #addToType(turn: Turn, move: Move, cost: Spending): void {
    const { piece, answer, ruling, replaced } = move;
    const key = piece.typeId ?? piece.typeName;
    const before = this.#types.get(key);
    const spending = { ...cost };
    for (const sum of Object.keys(cost) as (keyof Spending)[]) spending[sum] += before?.spending[sum] ?? 0;
    const type = { id: piece.typeId, ...NO_ANSWERS, times: [], ...before, name: this.#typeOf(move), spending };
    this.#types.set(key, type);
    if (turn.status === 'undone' || replaced?.how === 'second-look' || !answer || answer.state === 'cancelled') return;
    type.answers++;
    if (replaced?.how === 'rethink') type.rethought++;
    if (isCorrection(ruling, answer.state)) type.overruled++;
    if (answer.state === 'moved') type.times.push(answer.tookMs);
    else type[answer.state === 'no-move' ? 'failed' : answer.state]++;
  }

  #addObjections(turn: Turn, moves: Move[]): void {
    // A retry repeats the rethink that it is for.
    const seen = new Set<string>();
    for (const move of moves) {
      const { answer, ruling, rethinks } = move;
      const about = { turn: turn.number, piece: move.piece.name, type: this.#typeOf(move) };
      const [rethink, key] = [rethinks.at(-1), JSON.stringify([move.slot, rethinks])];
      if (rethink && !seen.has(key)) {
        const { rejected, by, reason } = rethink;
        this.objections.push({ ...about, kind: 'rethink', move: rejected, by, reason });
      }
      seen.add(key);
      if (!isCorrection(ruling, answer?.state)) continue;
      const [kind, made] = [ruling.struck ? 'strike' : 'ruling', answer?.state === 'moved' ? answer.text : ''] as const;
      this.objections.push({ ...about, kind, move: made, by: ruling.by, reason: ruling.text });
    }
  }
}
