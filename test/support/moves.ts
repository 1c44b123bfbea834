// Moves made by hand, for the tests of pure rules.
import { NOTHING_SAID } from '../../src/game/types.ts';
import { viewMove } from '../../src/game/view/move-view.ts';
import { ANY_PLAYER } from '../../src/game/view/viewer.ts';

export const TURN: any = { id: 1, number: 3, status: 'done', photoSize: { width: 1200, height: 900 }, finishedAt: 1 };
export const LATEST = { turn: TURN, isLatest: true, gameEnded: false };
export const FAILED_RETHINK = { by: 'Ana', how: 'rethink', moveId: 9, failure: { text: 'It broke.' } };

/** An answered move of a piece that player 1 owns. With null for `answer`, the piece is thinking. */
export function madeMove({ piece = {}, answer = {}, ...more }: any = {}): any {
  const model = 'anthropic/claude-sonnet-5-5';
  return {
    ...{ id: 1, turnId: 1, slot: 0, pieceId: 1, ownerId: 1, ownerIdNow: 1, ownerNow: 'Ana', isLast: true },
    ...{ rethinks: [], ruling: null, overturned: null, replaced: null, reasked: null, aside: false },
    ...{ ticked: false, benched: false, broughtBackBy: null },
    piece: { name: 'scout', ownerName: 'Ana', colour: 0, instruction: '', model, ...piece },
    answer: answer && { ...NOTHING_SAID, state: 'moved', text: 'go', model, rolls: [], zooms: 0, ...answer },
    ...more,
  };
}

export const seenByAll = (move) => viewMove(move, LATEST, ANY_PLAYER);
