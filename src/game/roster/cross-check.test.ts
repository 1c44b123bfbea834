// Doubts that a repeated mistake would leave open, and the pieces that are no part of them.
import { expect, test } from 'vitest';
import { rosterOf } from './roster.ts';

const photoSize = { width: 1000, height: 1000 };
const square = (file: number, rank: number) => ({ x: 0.15 + file / 10, y: 0.15 + rank / 10 });
/** The same square from the far side of the table, and at a slant. */
function seen(file: number, rank: number) {
  const { x, y } = square(7 - file, 7 - rank);
  return { x: 0.5 + (x - 0.5) / (1.2 - 0.3 * y), y: y / (1.2 - 0.3 * y) };
}

function moveOf(slot: number, typeName: string, at, to, more = {}) {
  const whereabouts = { by: 'roll-call', earlier: { turnId: 1, photoSize, at, to, ruling: '' } };
  const blank = { answer: null, ruling: null, replaced: null, reasked: null };
  return { ...blank, id: slot + 1, slot, pieceId: slot + 1, piece: { typeName, marker: '', whereabouts }, ...more };
}

/** Two hens, and eight foxes round the edge that stayed where they were. Every call says the same of the hens. */
function settle(hens: unknown[], said: unknown[], listed: unknown[]) {
  const edge = [0, 3, 7].flatMap((file) => [0, 4, 7].map((rank) => [file, rank] as const)).toSpliced(4, 1);
  const foxes = edge.map((at, index) => moveOf(2 + index, 'fox', square(...at), square(...at)));
  const followed = { ...[...said, ...edge.map((at) => seen(...at))] };
  const record: any = { turn: { id: 2, photoSize }, moves: [...hens, ...foxes], bystanders: [], sightings: [] };
  for (let { calls } = rosterOf(record); calls.length > 0; { calls } = rosterOf(record)) {
    for (const { round, slots, lists } of calls) {
      const id = record.sightings.length + 1;
      record.sightings.push({ id, round, slots, followed, lists: lists.map(({ group }) => [group, listed]) });
    }
  }
  const { places, placings } = rosterOf(record);
  return { at: places.slice(0, 2).map(({ at }) => at), told: placings.map(({ move }) => move.slot) };
}

const APART = [moveOf(0, 'hen', square(2, 2), square(2, 3)), moveOf(1, 'hen', square(3, 2), square(3, 3))];
const MEETING = [moveOf(0, 'hen', square(2, 2), square(2, 3)), moveOf(1, 'hen', square(3, 2), square(2, 3))];

test('two that are always put on one spot, or always lost, are told apart by where they chose to go', () => {
  const both = [seen(2, 3), seen(3, 3)];
  expect(settle(APART, [seen(3, 3), seen(3, 3)], both).at).toEqual(both);
  expect(settle(APART, ['lost', 'lost'], both).at).toEqual(both);
});

test('a captured piece that is put on its neighbour is lost, and the neighbour is not', () => {
  expect(settle(APART, [seen(3, 3), seen(3, 3)], [seen(3, 3)]).at).toEqual([undefined, seen(3, 3)]);
});

test('two that chose one place share it, unless the list shows that one was held back', () => {
  const [shared, held] = [seen(2, 3), seen(3, 2)];
  expect(settle(MEETING, [shared, shared], [shared]).at).toEqual([shared, shared]);
  expect(settle(MEETING, [shared, shared], [shared, held]).at).toEqual([shared, held]);
});

test('a piece that the players put somewhere else is believed', () => {
  expect(settle(APART, [seen(5, 5), 'lost'], [seen(5, 5), seen(3, 3)]).at).toEqual([seen(5, 5), seen(3, 3)]);
});

test('a lost piece that has been benched leaves the free spot to the other, and is not asked again', () => {
  const benched = moveOf(0, 'hen', square(2, 2), null, { benched: true, answer: { state: 'lost' } });
  expect(settle([benched, APART[1]], ['lost', 'lost'], [seen(5, 5)]).at).toEqual(['off', seen(5, 5)]);
  expect(settle([benched, APART[1]], [seen(2, 2), seen(3, 3)], []).told).not.toContain(0);
});
