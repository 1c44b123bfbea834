// One move as one person may see it. Discord, the web, MCP and the report only draw this.

import { PRESS_RETRY } from '../turn/advice.ts';
import { type Facts, factsOf, lineOf } from '../turn/facts.ts';
import { type MoveStatus, statusOf } from '../turn/status.ts';
import type { Move } from '../types.ts';
import { type MoveAction, offeredActions, type Stage } from './actions.ts';
import { owns, seesInstruction, type Viewer } from './viewer.ts';

/** The move, less any secret that this viewer may not see, with what there is to say of it and to do with it. */
export interface MoveView extends Move, Facts {
  status: MoveStatus;
  /** What its line on a sheet says after the piece's name. */
  line: string;
  actions: MoveAction[];
}

/** How this viewer asks a piece again. It is empty once play has moved on, as nobody then can. */
export function retryWordsOf({ isLatest, gameEnded }: Stage, { retryWords = PRESS_RETRY }: Viewer): string {
  return isLatest && !gameEnded ? retryWords : '';
}

export function viewMove(move: Move, stage: Stage, viewer: Viewer): MoveView {
  const facts = factsOf(move, retryWordsOf(stage, viewer));
  return {
    ...move,
    ...facts,
    piece: seesInstruction(viewer, move) ? move.piece : { ...move.piece, instruction: '' },
    status: statusOf(move),
    line: lineOf(move),
    actions: offeredActions(move, stage, viewer),
  };
}

/** Two viewers who get the same number for a move have the same view of it. */
function standpointOf(move: Move, viewer: Viewer): number {
  const { player, manager, readsRecord } = viewer;
  const flags = [owns(viewer, move), owns(viewer, { ownerId: move.ownerIdNow }), player, manager, readsRecord];
  return flags.reduce<number>((bits, flag) => bits * 2 + Number(Boolean(flag)), 0);
}

/** Gives the moves as each viewer sees them. Viewers who see a move alike share its view, so that it is made once. */
export function moveViewer(moves: Move[], stage: Stage): (viewer: Viewer) => MoveView[] {
  const made = moves.map((): MoveView[] => []);
  return (viewer) =>
    moves.map((move, index) => {
      const [views = [], standpoint] = [viewer.retryWords === undefined ? made[index] : [], standpointOf(move, viewer)];
      views[standpoint] ??= viewMove(move, stage, viewer);
      return views[standpoint];
    });
}
