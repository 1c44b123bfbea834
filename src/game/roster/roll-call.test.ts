import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleFor } from '../prompt/scale.ts';
import { planRollCall, readRollCall } from './roll-call.ts';
import { dealSpots, inReadingOrder } from './spots.ts';

const PHOTO = { width: 1000, height: 1000 };
const earlier = { turnId: 1, photoSize: PHOTO, at: { x: 0.5, y: 0.5 }, to: null, ruling: '' };

/** Each piece is its type's name, and whether it has a point in the earlier photo. */
function place(pieces: [string, boolean?][], reply: string, unowned = 0) {
  const moves: any[] = pieces.map(([typeName, traced], pieceId) => ({
    pieceId,
    answer: null,
    piece: { typeName, whereabouts: { by: 'roll-call', ...(traced && { earlier }) } },
  }));
  const plan = planRollCall(PHOTO, moves, moves);
  const { placings } = dealSpots(plan, readRollCall(reply, plan, scaleFor('any/model', PHOTO)), () => unowned);
  return moves.map((move) => {
    const found = placings.get(move)?.found;
    return found && typeof found === 'object' ? Math.round(found.x * 1000) : found;
  });
}

const PAWNS: [string][] = [['white pawn'], ['white pawn']];

test.each([
  'white pawn: 300, 500\nwhite pawn: 100, 510',
  'Here they are:\n- **White Pawn**: (300, 500)\n- **White Pawn:** x=100, y=510\nDone: 2',
  '1. white pawn 1: 100, 510\n2. white pawn #2: 300, 500\nwhite pawn: 301, 501\nblack pawn: 700, 700',
  '[THINK]\nwhite pawn: 700, 700\n[/THINK]white pawn: 300, 500\nwhite pawn: 100, 510</s>',
  '<answer><|begin_of_box|>white pawn: 300, 500\nwhite pawn: $\\boxed{100, 510}$<|end_of_box|></answer>',
  'white pawn: 300, 500\nwhite pawn: 100, 510<|im_end|>\n<|im_start|>assistant\nwhite pawn: 700, 700',
])('spots are dealt in reading order from %j', (reply) => {
  expect(place(PAWNS, reply)).toEqual([100, 300]);
});

test.each(['star*', '6" tank'])('the type %j is found in a list and in bold', (type) => {
  expect(place([[type], [type]], `- ${type}: 100, 500\n**${type}**: 300, 500`)).toEqual([100, 300]);
});

test('if the counts differ nobody guesses, and nonsense costs only the points', () => {
  const three = 'white pawn: 100, 500\nwhite pawn: 300, 500\nwhite pawn: 500, 500';
  expect(place(PAWNS, three)).toEqual(['lost', 'lost']);
  expect(place(PAWNS, 'white pawn: 100, 500\nwhite pawn: 3000, 500')).toEqual(['lost', 'lost']);
  expect(place(PAWNS, three, 1)).toEqual([100, 300]);
  fc.assert(fc.property(fc.string(), (reply) => void expect(place(PAWNS, reply)).toEqual([null, null])));
});

test("numbered pieces are found, off or lost, and a followed piece's spot is dealt to no other", () => {
  const pieces: [string, boolean?][] = [['a: b', true], ['a: b', true], ['c', true], ['c', true], ['a: b'], ['2']];
  const reply = '1: 102, 500\n**2**: off\nPiece 3: lost\n9: 1, 1\na: b: 100, 500\na: b: 700, 500\ntype 2: 900, 900';
  expect(place(pieces, reply)).toEqual([102, 'off', 'lost', null, 700, 900]);
});

test.each([
  ['', [null, 'lost']],
  ['1: lost', ['lost', 'lost']],
  ['1: off', ['off', 300]],
])('after %j, the one spot is dealt only if it cannot be that of the numbered piece', (line, wanted) => {
  expect(place([['rook', true], ['rook']], `${line}\nrook: 300, 500`)).toEqual(wanted);
});

test('rows that slant are still read from left to right', () => {
  const row = (y: number) => [0, 1, 2, 3].map((at) => ({ x: 0.1 + at * 0.1, y: y - at * 0.015 }));
  const wanted = [...row(0.3), ...row(0.6)];
  fc.assert(
    fc.property(
      fc.shuffledSubarray(wanted, { minLength: 8 }),
      (points) => void expect(inReadingOrder(points, PHOTO)).toEqual(wanted),
    ),
  );
});
