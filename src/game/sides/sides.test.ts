import { expect, test } from 'vitest';
import { blueprintOf, describeHolders, sideAfter, squadOf } from './sides.ts';

const piece = (sideId: number, more = {}): any => ({ sideId, ownerId: 1, benched: false, ...more });

test.each([
  ['the first side begins', null, [piece(7), piece(5)], 7],
  ['the order goes by position, not by id', 7, [piece(9), piece(5), piece(7)], 5],
  ['the order goes round', 9, [piece(9), piece(5), piece(7)], 7],
  ['a side with one piece captured still plays', 7, [piece(5, { benched: true }), piece(5), piece(9)], 5],
  ['a side with every piece captured is passed over', 7, [piece(5, { benched: true }), piece(9)], 9],
  ['a side that nobody has taken is passed over', 7, [piece(5, { ownerId: null }), piece(9)], 9],
  ['play goes on from a side that has no pieces now', 5, [piece(7), piece(9)], 9],
  ['the only side left plays again', 5, [piece(5)], 5],
  ['no side plays if none has a piece', 5, [], null],
])('%s', (_, last, pieces, next) => {
  expect(sideAfter(last, [7, 5, 9], pieces)).toBe(next);
});

test('a team is those who have joined the side, or own some of it', () => {
  const players: any[] = ['Ana', 'Ben', 'Cy'].map((name, at) => ({ id: at + 1, name, sideId: at === 1 ? 5 : null }));
  const pieces = [piece(5), piece(5), piece(5, { ownerId: null }), piece(7, { ownerId: 3 })];
  expect(describeHolders(squadOf(5, pieces, players))).toBe('Ana 2, Ben 0, 1 waiting');
  expect(squadOf(null, pieces, players).team).toEqual([]);
});

test('a game file counts plain pieces, and gives a line to each with a name or a marker', () => {
  const setup = [{}, { name: 'Kermit' }, {}, { marker: 'a hat' }, { typeId: 2, typeName: 'heron' }].map((more) => ({
    ...{ typeId: 1, typeName: 'frog', name: '', marker: '', ...more },
  }));
  expect(blueprintOf({ name: 'Red', colour: '', looks: 'red', setup } as any)).toEqual({
    name: 'Red',
    looks: 'red',
    pieces: [
      { type: 'frog', count: 2 },
      { type: 'frog', name: 'Kermit' },
      { type: 'frog', marker: 'a hat' },
      { type: 'heron' },
    ],
  });
});
