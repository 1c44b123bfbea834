import { expect, test } from 'vitest';
import { sheetOf } from './sheet.ts';
import { describeProgress } from './summary.ts';

const turn: any = { photoSize: { width: 1200, height: 900 }, status: 'done' };
const FAILED = { reasked: { by: 'Ana', how: 'rethink', moveId: 9, failure: { text: 'It broke.' } } };

function move(slot: number, more = {}, answer = {}): any {
  const piece = { name: `ant ${slot}`, ownerName: ['Ana', 'Ben'][slot % 2], colour: slot % 2 };
  const whole = { state: 'moved', text: 'go', rolls: [], at: null, to: null, ...answer };
  return { id: slot + 1, slot, piece, ownerNow: piece.ownerName, rethinks: [], reasked: null, answer: whole, ...more };
}

const kinds = (moves) => sheetOf(turn, moves).decisions.map(({ kind }) => kind);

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
  expect(sheetOf(turn, lost).decisions).toMatchObject([{ heading }]);
});

test('pieces that are lost because the roll call failed are first offered a retry', () => {
  const lost = move(1, {}, { state: 'lost' });
  lost.piece.whereabouts = { by: 'roll-call', found: null, failure: 'The roll call failed.' };
  expect(sheetOf(turn, [lost]).decisions).toMatchObject([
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
