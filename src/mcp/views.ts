// Turns and moves as the tools give them. None of this holds an instruction.

import type { z } from 'zod';
import { clip } from '../game/text.ts';
import { numberOf } from '../game/turn/facts.ts';
import { sheetOf } from '../game/turn/sheet.ts';
import { describeProgressWithDelay, describeReplaced, describeSpending } from '../game/turn/summary.ts';
import type { Game, Move } from '../game/types.ts';
import type { MoveView } from '../game/view/move-view.ts';
import { ANY_PLAYER, type Viewer } from '../game/view/viewer.ts';
import type { Overview } from '../services/games/games.ts';
import type { TurnView } from '../services/moves/views.ts';
import { pageOf } from './pages.ts';
import type * as shapes from './shapes.ts';

const ASSISTANT: Viewer = { ...ANY_PLAYER, retryWords: 'ask again with rethink_move or play_turn' };

/** Clips a text so that a few fit on a page. Only a rambling model, or a rewritten rulebook, reaches the limit. */
export function excerpt(text: string): string {
  return clip(text, 6000);
}

export function showMove(move: MoveView): z.output<typeof shapes.move> {
  const { piece, answer, label, text, details, origin } = move;
  return {
    number: numberOf(move),
    piece: piece.name,
    type: piece.typeName,
    side: piece.side ?? '',
    owner: piece.ownerName,
    state: answer?.state ?? 'thinking',
    text: excerpt(text || label),
    ruling: move.ruling,
    thinking_again: move.status === 'rethinking',
    details: [
      ...details.flatMap(({ kind, text }) => (kind === 'ruling' ? [] : excerpt(text))),
      ...origin,
      describeReplaced(move),
    ].filter(Boolean),
    at: answer?.at ?? null,
    to: answer?.to ?? null,
    via: answer?.via ?? [],
    aim: answer?.aim ?? null,
  };
}

export function summaryOf(view: TurnView): string {
  const progress = describeProgressWithDelay(view).replace(/\.?$/, '.');
  return view.turn.status === 'running' ? `${progress} Call wait_for_turn for the rest.` : progress;
}

export function showTurn(
  { game: { code }, nextSide }: Overview,
  view: TurnView,
  page: number,
): z.output<typeof shapes.turn> {
  const seen = view.seenBy(ASSISTANT);
  const { turn, moves, spending } = seen;
  const to_settle = sheetOf(seen).decisions.map(({ kind, heading, moves }) => ({
    // To a program, a piece that is not in the photo is `off`, whatever the sheet asks about it.
    kind: kind === 'missing' || kind === 'stray' ? 'off' : kind,
    problem: excerpt(heading),
    numbers: moves.map(numberOf),
  }));
  return {
    code,
    turn: turn.number,
    status: turn.status,
    side: turn.side,
    next_side: nextSide,
    summary: summaryOf(view),
    cost: describeSpending(spending),
    ...pageOf({ to_settle, moves: moves.map(showMove) }, page),
  };
}

export function showOneMove({ code }: Game, view: TurnView, { slot }: Move): z.output<typeof shapes.oneMove> {
  const move = view.seenBy(ASSISTANT).moves.find((each) => each.slot === slot) as MoveView;
  const thinking = excerpt(move.thinking);
  return { code, turn: view.turn.number, summary: summaryOf(view), move: { ...showMove(move), thinking } };
}
