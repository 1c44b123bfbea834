import { expect, test } from 'vitest';
import { FAILED_RETHINK, madeMove, seenByAll, TURN } from '../../../test/support/moves.ts';
import { sheetOf } from './sheet.ts';
import { describeProgress } from './summary.ts';

const turn = TURN;
const FAILED = { reasked: FAILED_RETHINK };

function move(slot: number, more = {}, answer = {}) {
  const piece = { name: `ant ${slot}`, ownerName: ['Ana', 'Ben'][slot % 2], colour: slot % 2 };
  return madeMove({ id: slot + 1, slot, piece, ownerNow: piece.ownerName, answer, ...more });
}

const sheet = (moves) => sheetOf({ turn, moves: moves.map(seenByAll), retryWords: 'press Retry' });
const kinds = (moves) => sheet(moves).decisions.map(({ kind }) => kind);

test('a failed rethink needs a decision until its earlier move is ticked off', () => {
  const [waiting, ticked] = [false, true].map((ticked) => [move(0, { ...FAILED, ticked }), move(1)]);
  expect(kinds(waiting)).toEqual(['rethink']);
  expect(describeProgress(turn, waiting)).toBe('All 2 pieces have moved, but 1 rethink failed');
  expect(kinds(ticked)).toEqual([]);
  expect(describeProgress(turn, ticked)).toBe('All 2 pieces have moved');
});

test('a failed rethink in a conflict keeps its one line there', () => {
  const from = (x: number) => ({ at: { x, y: 0.2 }, to: { x: 0.5, y: 0.5 } });
  expect(kinds([move(0, FAILED, from(0.3)), move(1, {}, from(0.7))])).toEqual(['conflict']);
});

test.each([
  [[1], 'Lost: Ben can point it out'],
  [[0, 1, 2], 'Lost: Ana, Ben can point them out'],
])('the heading of lost pieces %j names their owners', (slots, heading) => {
  const lost = slots.map((slot) => move(slot, {}, { state: 'lost' }));
  expect(sheet(lost).decisions).toMatchObject([{ heading }]);
});

test('pieces that are lost because the roll call failed are first offered a retry', () => {
  const lost = move(1, {}, { state: 'lost' });
  lost.piece.whereabouts = { by: 'roll-call', found: null, failure: 'The roll call failed.' };
  expect(sheet([lost]).decisions).toMatchObject([
    { heading: 'Lost: press Retry for a new roll call. If that fails, Ben can point it out' },
  ]);
});

test.each([
  [0.035, []],
  [0.005, ['conflict']],
])('on a sparse board, neighbours who stand %f of the photo apart raise %j', (apart, wanted) => {
  const xs = [0.1, 0.3, 0.5, 0.7, 0.9, 0.9 + apart];
  expect(kinds(xs.map((x, slot) => move(slot, {}, { at: { x, y: 0.5 } })))).toEqual(wanted);
});

test('the sheet asks once about each pair, and a missing piece shares its decision with the one that it may be under', () => {
  const asking = (slot: number, whereabouts: object, state = 'moved', more = {}) => {
    const made = move(slot, { pieceId: slot, ...more }, { state });
    return { ...made, piece: { ...made.piece, whereabouts } };
  };
  const [at, other] = [{ x: 0.5, y: 0.5 }, (pieceId: number) => ({ pieceId, name: 'fox 9' })];
  const { decisions } = sheet([
    asking(0, { query: { kind: 'swap', at, other: other(1) } }),
    asking(1, { query: { kind: 'swap', at, other: other(0) } }),
    asking(2, { query: { kind: 'swap', other: other(3) } }),
    asking(3, { query: { kind: 'stack', at, other: other(2) } }, 'off'),
    asking(4, { query: { kind: 'swap', at, other: other(99) } }),
    asking(5, {}, 'off'),
    asking(6, { missed: 1 }, 'off'),
    asking(7, { query: { kind: 'stack', at, other: other(2) } }, 'off', { benched: true }),
  ]);
  expect(decisions.map(({ heading, moves }) => [heading, ...moves.map(({ slot }) => slot + 1)])).toEqual([
    ['1 and 2 may have been taken for each other', 1, 2],
    ['3 may really be 4; 4 is missing: it is stacked with 3, or captured', 3, 4],
    ['5 and fox 9 may have been taken for each other', 5],
    ['Missing: captured, or only hidden?', 6],
    ['Left the board', 7, 8],
  ]);
});
