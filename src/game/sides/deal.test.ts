import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dealPieces, shareOf } from './deal.ts';

function piecesOf(sizes: number[]) {
  return sizes
    .flatMap((size, side) => Array.from({ length: size }, () => side))
    .map((sideId, id) => ({ id, sideId, side: `side ${sideId}`, instruction: '', ownerId: null as number | null }));
}

/** For each player, how many pieces of each side they end up with. */
function deal(pieces, players: number) {
  const ids = Array.from({ length: players }, (_, at) => at + 1);
  const dealt = dealPieces(
    [...new Set<number>(pieces.map(({ sideId }) => sideId))],
    pieces,
    ids.map((id): any => ({ id, sideId: null })),
  );
  return ids.map((id) => {
    const counts = {};
    for (const piece of pieces)
      if ((dealt.get(piece) ?? piece.ownerId) === id) counts[piece.side] = (counts[piece.side] ?? 0) + 1;
    return counts;
  });
}

test('chess is dealt evenly, and a player stays on the side that they took a piece of', () => {
  expect(deal(piecesOf([16, 16]), 4)).toEqual([{ 'side 0': 8 }, { 'side 1': 8 }, { 'side 0': 8 }, { 'side 1': 8 }]);
  const pieces = piecesOf([16, 16]);
  pieces[31].ownerId = 1;
  expect(deal(pieces, 3)).toEqual([{ 'side 1': 16 }, { 'side 0': 8 }, { 'side 0': 8 }]);
});

test('every waiting piece is dealt; no player has two sides unless sides outnumber players, and none goes without needlessly', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 }),
      fc.integer({ min: 1, max: 10 }),
      (sizes, players) => {
        const pieces = piecesOf(sizes);
        const hands = deal(pieces, players).map((counts) => Object.values<number>(counts));
        expect(hands.flat().reduce((sum, count) => sum + count)).toBe(pieces.length);
        if (players >= sizes.length) expect(Math.max(...hands.map((hand) => hand.length))).toBe(1);
        expect(hands.filter((hand) => hand.length > 0)).toHaveLength(Math.min(players, pieces.length));
      },
    ),
  );
});

test('pieces on no side are dealt among everyone, to whoever has the least', () => {
  const pieces: any[] = [...piecesOf([3]), ...[3, 4, 5].map((id) => ({ id, sideId: null, ownerId: null }))];
  const players: any[] = [1, 2].map((id) => ({ id, sideId: id === 1 ? 0 : null }));
  pieces[0].ownerId = pieces[1].ownerId = pieces[2].ownerId = 1;
  expect([...dealPieces([0], pieces, players).values()]).toEqual([2, 2, 2]);
});

test('a newcomer gets an even share, and pieces that have instructions go last', () => {
  const pieces: any[] = piecesOf([5]).map((piece) => ({
    ...piece,
    ownerId: 1,
    instruction: piece.id === 1 ? 'Go.' : '',
  }));
  expect(shareOf(pieces).map(({ id }) => id)).toEqual([0, 3]);
});
