import fc from 'fast-check';
import { expect, test } from 'vitest';
import { madeMove, seenByAll } from '../../../test/support/moves.ts';
import { sheetOf } from '../turn/sheet.ts';
import { mapOf } from './geometry.ts';
import { drawMarks } from './svg.ts';
import { distance } from './vectors.ts';

const turn = { photoSize: { width: 1200, height: 900 }, finishedAt: 1 };

function move(slot: number, at, to, more = {}, state = 'moved'): any {
  const piece = { name: `p${slot}`, ownerName: `o${slot % 3}`, colour: slot % 3 };
  return madeMove({ id: slot + 1, slot, piece, answer: { state, at, to }, ...more });
}

/** Each route is the column and row that a piece stands on, and those that it goes to. */
function onGrid(routes: number[][], cell = 90, jitter = () => 0) {
  const point = (x: number, y: number) => ({
    x: (200 + cell * (x + jitter())) / 1200,
    y: (60 + cell * (y + jitter())) / 900,
  });
  return routes.map(([x, y, toX, toY], slot) => move(slot, point(x, y), point(toX, toY)));
}

const headings = (moves) =>
  sheetOf({ turn, moves: moves.map(seenByAll), retryWords: '' }).decisions.map(({ heading }) => heading);

test.each([
  [
    [
      [0, 0, 1, 1],
      [2, 2, 1, 1],
      [1, 0, 1, 1],
    ],
    ['1, 2 and 3 may meet'],
  ],
  [
    [
      [0, 0, 1, 0],
      [1, 0, 0, 0],
    ],
    ['1 and 2 may swap places'],
  ],
  [
    [
      [0, 0, 0, 0],
      [0, 1, 0, 0],
    ],
    ['2 may arrive where 1 stays'],
  ],
  [
    [
      [3, 3, 3, 4],
      [3, 3, 4, 3],
    ],
    ['1 and 2 may claim the same spot'],
  ],
  [
    [
      [3, 3, 3, 4],
      [3, 3, 3, 4],
    ],
    ['1 and 2 may claim the same spot; 1 and 2 may meet'],
  ],
  [
    [
      [0, 0, 1, 0],
      [1, 0, 2, 0],
      [0, 1, 1, 1],
    ],
    [],
  ],
])('the routes %j are flagged as %j, on a coarse board and a fine one', (routes, wanted) => {
  for (const cell of [36, 90, 200]) expect(headings(onGrid(routes, cell))).toEqual(wanted);
});

test('a ruling or a benching settles a conflict and takes the arrow away; no points, no flags', () => {
  const [first, second] = onGrid([
    [0, 0, 1, 1],
    [2, 2, 1, 1],
  ]);
  for (const settled of [
    { ruling: { text: 'Blocked', struck: false } },
    { ruling: { struck: true } },
    { benched: true },
  ]) {
    const moves = [first, { ...second, ...settled }];
    expect(headings(moves)).toEqual([]);
    expect(mapOf(turn, moves).marks.map(({ arrow }) => arrow !== undefined)).toEqual([true, false]);
    expect(mapOf(turn, moves).view).toEqual(mapOf(turn, [first, second]).view);
  }
  expect(headings([move(0, null, null), move(1, null, null)])).toEqual([]);
});

test('the heads of a swap, and of arrows that meet, lie apart', () => {
  for (const routes of [
    [
      [0, 0, 1, 0],
      [1, 0, 0, 0],
    ],
    [
      [0, 0, 1, 0],
      [2, 0, 1, 0],
    ],
  ]) {
    const { marks, sizes } = mapOf(turn, onGrid(routes));
    const [one, other]: any[] = marks.map(({ arrow }) => arrow);
    expect(distance(one.tip, other.tip)).toBeGreaterThan(sizes.shaft * 3);
    expect(distance(one.tip, other.tail)).toBeGreaterThan(sizes.shaft * 3);
  }
});

const share = fc.double({ min: 0, max: 1, noNaN: true });
const point = fc.option(fc.record({ x: share, y: share }));
const anyMoves = fc
  .array(fc.tuple(point, point, fc.constantFrom('moved', 'moved', 'moved', 'lost', 'off', 'failed'), fc.boolean()), {
    maxLength: 100,
    size: 'max',
  })
  .map((all) =>
    all.map(([at, to, state, benched], slot) =>
      state === 'moved' ? move(slot, at, to, { benched }) : move(slot, null, null, {}, state),
    ),
  );
const anySide = fc.integer({ min: 1, max: 2576 });

test('whatever the points, the view is in the photo and holds them, and each piece has one line and at most one mark', () => {
  fc.assert(
    fc.property(anyMoves, anySide, anySide, (moves, width, height) => {
      const played = { ...turn, photoSize: { width, height } };
      const map = mapOf(played, moves);
      const { left, top, ...size } = map.view;
      expect(
        [left, top, width - left - size.width, height - top - size.height].every(
          (gap) => Number.isInteger(gap) && gap >= 0,
        ),
      ).toBe(true);
      const inView = ({ x, y }) =>
        x >= left - 1 && x <= left + size.width + 1 && y >= top - 1 && y <= top + size.height + 1;
      expect(map.marks.every(({ at, to }) => inView(at) && inView(to ?? at))).toBe(true);
      expect(map.marks).toHaveLength(moves.filter(({ answer }) => answer.at).length);
      expect(drawMarks(map)).not.toMatch(/NaN|Infinity|undefined|<text/);
      const seen = moves.map(seenByAll);
      const { decisions, owners } = sheetOf({ turn: played, moves: seen, retryWords: '' });
      expect([...decisions, ...owners].flatMap((group) => group.moves).sort((a, b) => a.slot - b.slot)).toEqual(seen);
    }),
    { numRuns: 25 },
  );
});

const square = fc.integer({ min: 0, max: 63 }).map((index) => [index % 8, Math.floor(index / 8)]);
const near = fc.integer({ min: -1, max: 1 });
const army = fc
  .uniqueArray(fc.tuple(square, near, near), { minLength: 16, maxLength: 32, selector: ([at]) => String(at) })
  .map((all) => all.map(([[x, y], across, down]) => [x, y, x + across, Math.max(0, y + down)]));
const jitters = fc.infiniteStream(fc.double({ min: -0.1, max: 0.1, noNaN: true }));

test('on a chess board, with shaky points, just the true conflicts are flagged, and no number covers another', () => {
  fc.assert(
    fc.property(army, jitters, (routes, shakes) => {
      const { marks, sizes } = mapOf(
        turn,
        onGrid(routes, 90, () => shakes.next().value),
      );
      const conflicts = (a: number[]) =>
        routes.some(
          (b) => a !== b && (`${a.slice(2)}` === `${b.slice(2)}` || `${a}` === `${b.slice(2)},${b.slice(0, 2)}`),
        );
      expect(marks.map(({ flagged }) => flagged)).toEqual(marks.map(({ move }) => conflicts(routes[move.slot])));
      const gaps = marks.flatMap((a, at) => marks.slice(0, at).map((b) => distance(a.badge, b.badge)));
      expect(Math.min(...gaps)).toBeGreaterThan(sizes.badge * 1.9);
    }),
    { numRuns: 60 },
  );
});

const on = (x: number, y: number) => onGrid([[x, y, x, y]])[0].answer.at;
const acting = (slot: number, at, to, more) => {
  const plain = move(slot, at, to);
  return { ...plain, answer: { ...plain.answer, ...more } };
};

test('a path bends through its points, without those that repeat its start or its end', () => {
  const via = [on(1, 1), on(1, 3), on(3, 3), on(3, 3), on(3, 4)];
  const [{ arrow }]: any = mapOf(turn, [acting(0, on(1, 1), on(3, 4), { via }), move(1, on(0, 1), on(0, 1))]).marks;
  expect(arrow.bends).toEqual(
    [
      { x: 290, y: 330 },
      { x: 470, y: 330 },
    ].map(({ x, y }) => ({ x: expect.closeTo(x), y: expect.closeTo(y) })),
  );
  expect([arrow.tail.x, arrow.tip.x, arrow.tip.y]).toEqual([290, 470, 420].map((value) => expect.closeTo(value)));
});

test('a path that comes back to its start is a move, and no swap with itself', () => {
  const moves = [acting(0, on(1, 1), on(1, 1), { via: [on(1, 3), on(3, 3)] }), move(1, on(0, 1), on(0, 1))];
  expect(mapOf(turn, moves).marks.map(({ kind }) => kind)).toEqual(['goes', 'stays']);
  expect(headings(moves)).toEqual([]);
});

test('pieces that aim at one spot, even where another stays, are in no conflict, and their crosshairs lie apart', () => {
  const aim = on(3, 3);
  const moves = [acting(0, on(1, 3), on(1, 3), { aim }), acting(1, on(5, 4), on(5, 3), { aim }), move(2, aim, aim)];
  const { marks, sizes } = mapOf(turn, moves);
  const [moving, staying]: any[] = marks.map(({ aimLine }) => aimLine);
  expect(headings(moves)).toEqual([]);
  expect(moving.tail).toEqual({ x: expect.closeTo(650), y: expect.closeTo(330) });
  expect(distance(moving.tip, staying.tip)).toBeGreaterThan(sizes.shaft * 2.6);
  expect(mapOf(turn, [{ ...moves[0], ruling: { struck: true } }]).marks[0].aimLine).toBeUndefined();
});

test('with a chess set on its starting squares, every number is outside every ring', () => {
  const routes = [0, 1, 6, 7].flatMap((y) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((x) => [x, y, x, [0, 2, 0, 0, 0, 0, 5, 7][y]]),
  );
  const { marks, sizes } = mapOf(turn, onGrid(routes));
  const gaps = marks.flatMap(({ badge }) => marks.map(({ at }) => distance(badge, at)));
  expect(Math.min(...gaps)).toBeGreaterThan(sizes.ring + sizes.badge * 0.9);
});
