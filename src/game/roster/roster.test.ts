import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildPrompt } from '../prompt/prompt.ts';
import { scaleFor, writePoint } from '../prompt/scale.ts';
import { DEFAULT_SETTINGS } from '../settings.ts';
import { readRollCall } from './roll-call-reply.ts';
import { rosterOf } from './roster.ts';
import { inReadingOrder } from './spots.ts';
import { planWhereabouts } from './whereabouts.ts';

const PHOTO = { width: 1000, height: 1000 };
const SCALE = scaleFor('any/model', PHOTO);
const TURN = { id: 2, photoSize: PHOTO };
const traceAt = (at, to = null) => ({ turnId: 1, photoSize: PHOTO, at, to, ruling: '' });
const BLANK = {
  answer: null,
  ruling: null,
  replaced: null,
  reasked: null,
  aside: false,
  ticked: false,
  benched: false,
};

function moveOf(slot: number, typeName: string, whereabouts, more = {}): any {
  return { ...BLANK, id: slot + 1, slot, pieceId: slot + 1, piece: { typeName, marker: '', whereabouts }, ...more };
}

/**
 * Each piece is its type's name, and whether it has a trace. The reply answers the roll calls, and second looks fail.
 * Returns each piece's x, or why it has none.
 */
function place(pieces: [string, boolean?][], reply: string) {
  const moves = pieces.map(([typeName, traced], slot) =>
    moveOf(slot, typeName, { by: 'roll-call', ...(traced && { earlier: traceAt({ x: slot / 10, y: 0.9 }) }) }),
  );
  const record: any = { turn: TURN, moves, bystanders: [], sightings: [] };
  for (let { calls } = rosterOf(record); calls.length > 0; { calls } = rosterOf(record)) {
    for (const call of calls) {
      const seen = (call.round === 0 && readRollCall(reply, call, SCALE)) || {
        followed: {},
        lists: [],
        failure: 'No.',
      };
      record.sightings.push({ id: record.sightings.length + 1, round: call.round, slots: call.slots, ...seen });
    }
  }
  const { placings } = rosterOf(record);
  return moves.map((move) => {
    const found = placings.find((each) => each.move === move)?.found;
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
  '```json\n[{"bbox_2d": [280, 480, 320, 520], "label": "white pawn"},\n{"label": "White pawn", "point_2d": [100, 510]}]\n```',
  '[{"box_2d": [480, 280, 520, 320], "label": "white pawn"}, {"box_2d": [490, 80, 530, 120], "label": "white pawn"}]',
  '<points x1="30.0" y1="50.0" x2="10.0" y2="51.0" alt="white pawn">white pawn</points>',
  'white pawn: <point x="30" y="50">white pawn</point>\n<point x="10" y="51">white pawn</point>',
  'white pawn: 300, 500\nwhite pawn: 100, 510<|im_end|>\n<|im_start|>assistant\nwhite pawn: 700, 700',
])('spots are dealt in reading order from %j', (reply) => {
  expect(place(PAWNS, reply)).toEqual([100, 300]);
});

test.each(['star*', '6" tank'])('the type %j is found in a list and in bold', (type) => {
  expect(place([[type], [type]], `- ${type}: 100, 500\n**${type}**: 300, 500`)).toEqual([100, 300]);
});

test('a short list places as many as it saw, a long one leaves spare spots, and nonsense costs only the points', () => {
  expect(place(PAWNS, 'white pawn: 100, 500\nwhite pawn: 300, 500\nwhite pawn: 500, 500')).toEqual([100, 300]);
  expect(place(PAWNS, 'white pawn: 100, 500\nwhite pawn: 3000, 500')).toEqual([100, 'lost']);
  expect(place(PAWNS, 'white pawn: none')).toEqual([null, null]);
  fc.assert(fc.property(fc.string(), (reply) => void expect(place(PAWNS, reply)).toEqual([null, null])));
});

test("numbered pieces are found, off or lost, and a followed piece's spot is dealt to no other", () => {
  const pieces: [string, boolean?][] = [['a: b', true], ['a: b', true], ['c', true], ['c', true], ['a: b'], ['2']];
  const reply = '1: 102, 500\n**2**: off\nPiece 3: lost\n9: 1, 1\na: b: 100, 500\na: b: 700, 500\ntype 2: 900, 900';
  expect(place(pieces, reply)).toEqual([102, 'off', 'lost', 'lost', 700, 900]);
});

test.each([
  ['', ['lost', 'lost']],
  ['1: lost', ['lost', 'lost']],
  ['1: off', ['off', 300]],
])('after %j, the one spot is dealt only if it cannot be that of the numbered piece', (line, wanted) => {
  expect(place([['rook', true], ['rook']], `${line}\nrook: 300, 500`)).toEqual(wanted);
});

test('each group has a call, small groups share one, and a large group is followed in eights', () => {
  const sizes = (counts: number[], traced: boolean) => {
    const types = counts.flatMap((count, type) => Array(count).fill(`type ${type}`));
    const earlier = traced ? traceAt({ x: 0, y: 0 }) : undefined;
    const moves = types.map((type, slot) => moveOf(slot, type, { by: 'roll-call', earlier }));
    return rosterOf({ turn: TURN, moves, bystanders: [], sightings: [] }).calls.map(({ size }) => size);
  };
  expect(sizes([8, 2, 2, 2, 8, 2, 2, 2], false)).toEqual([8, 8, 8, 4]);
  expect(sizes([20], true)).toEqual([7, 7, 6]);
});

describe('whatever was seen', () => {
  const square = fc
    .integer({ min: 0, max: 8 })
    .map((at) => ({ x: 0.2 + (at % 3) * 0.2, y: 0.2 + Math.floor(at / 3) * 0.2 }));
  const maybe = <T>(thing: fc.Arbitrary<T>) => fc.option(thing, { nil: undefined, freq: 3 });
  const found = fc.oneof(square, square, fc.constantFrom('lost', 'off'));
  const piece = fc.record({
    way: fc.constantFrom('waits', 'waits', 'follows', 'follows', 'pinned', 'stands by'),
    earlier: maybe(fc.tuple(square, fc.option(square)).map(([at, to]) => traceAt(at, to))),
    said: found,
    pin: square,
    ticked: fc.boolean(),
  });
  const records = fc.array(piece, { minLength: 1, maxLength: 6 }).chain((given) => {
    const pieces = given.toSorted((a, b) => Number(a.way === 'stands by') - Number(b.way === 'stands by'));
    const moves = pieces.flatMap(({ way, earlier, said, pin, ticked }, slot) => {
      if (way === 'stands by') return [];
      if (way === 'pinned') return moveOf(slot, 'hen', { by: 'pin', found: pin, earlier });
      if (way === 'waits' || !earlier) return moveOf(slot, 'hen', { by: 'roll-call', earlier });
      const answer = typeof said === 'string' ? { state: said, at: null } : { state: 'moved', at: said, to: null };
      return moveOf(slot, 'hen', { by: 'following', checked: true, earlier }, { answer, ticked });
    });
    const bystanders = pieces
      .slice(moves.length)
      .map(({ earlier }, at) => ({ ...moveOf(at, 'hen', { earlier }).piece, pieceId: 50 + at }));
    const look = fc.record({
      lines: fc.array(maybe(found), { minLength: 6, maxLength: 6 }),
      list: maybe(fc.array(square, { maxLength: 7 })),
    });
    return fc.array(look, { maxLength: 3 }).map((looks) => ({
      pieces,
      turn: TURN,
      moves,
      bystanders,
      sightings: looks.map(({ lines, list }, round): any => ({
        id: round + 1,
        round,
        slots: pieces.map((_, slot) => slot),
        followed: Object.fromEntries(
          lines.flatMap((line, slot) => (line && pieces[slot]?.earlier ? [[slot, line]] : [])),
        ),
        lists: list ? [['hen', inReadingOrder(list, PHOTO)]] : [],
      })),
    }));
  });
  const same = (a, b) => typeof a === 'object' && a?.x === b?.x && a?.y === b?.y;
  const holds = (check) =>
    fc.assert(
      fc.property(records, (record) => void check(record, rosterOf(record))),
      { numRuns: 3000 },
    );
  const claimsOf = ({ pieces, sightings }, slot: number) => [
    ...sightings.map(({ followed }) => followed[slot]),
    pieces[slot].way === 'follows' ? pieces[slot].said : undefined,
  ];

  test('no two pieces get one spot, unless they may stack or people pinned both there', () =>
    holds(({ pieces }, { places }) => {
      for (const [a, b] of places.flatMap((one, at) => places.slice(0, at).map((other) => [one, other]))) {
        if (!same(a.at, b.at) || [a, b].every(({ slot }) => pieces[slot].way === 'pinned')) continue;
        const [one, other] = [pieces[a.slot].earlier, pieces[b.slot].earlier];
        expect(one && other && (same(one.at, other.at) || same(one.to ?? one.at, other.to ?? other.at))).toBe(true);
      }
    }));

  test('a piece with a trace is where it was seen, or on the one free spot when no other piece is in doubt', () =>
    holds((record, { places }) => {
      for (const { slot, at } of places) {
        const { earlier, way } = record.pieces[slot];
        if (
          !earlier ||
          way === 'pinned' ||
          typeof at !== 'object' ||
          claimsOf(record, slot).some((claim) => same(claim, at))
        )
          continue;
        const list = record.sightings.flatMap(({ lists }) => lists).at(-1)[1];
        expect(places.every((place) => place.at)).toBe(true);
        expect(list.filter((spot) => !places.some((place) => same(place.at, spot)))).toEqual([]);
      }
    }));

  test('a pin always wins, and its piece is never asked again', () =>
    holds(({ pieces }, { places, placings }) => {
      for (const { slot, at } of places.filter(({ slot }) => pieces[slot].way === 'pinned')) {
        expect(at).toEqual(pieces[slot].pin);
        expect(placings.map(({ move }) => move.slot)).not.toContain(slot);
      }
    }));

  test('a ticked move is never asked again', () =>
    holds((_, { placings }) => expect(placings.filter(({ move }) => move.ticked)).toEqual([])));

  test('nothing but a person or a sighting changes a trace', () =>
    holds((record, { places }) => {
      for (const { slot, at, lastSeen } of places) {
        if (!at) expect(lastSeen.earlier).toEqual(record.pieces[slot].earlier);
        else if (at === 'off') expect(claimsOf(record, slot)).toContain('off');
        else expect(lastSeen.earlier).toMatchObject({ turnId: TURN.id, at });
      }
    }));

  test('every piece that waits gets a verdict or a call, and there are at most two second looks', () =>
    holds(({ moves }, { placings, calls }) => {
      expect(calls.every(({ round }) => round <= 2)).toBe(true);
      const waiting = moves.filter(({ piece }) => piece.whereabouts.by === 'roll-call');
      if (calls.length === 0) expect(placings.map(({ move }) => move)).toEqual(expect.arrayContaining(waiting));
    }));

  test("no piece is sent another's point, nor with previous_move off an earlier turn", () =>
    holds((_, { places, placings }) => {
      const pointsIn = (whereabouts) => {
        const piece: any = { name: '', typeName: '', description: '', whereabouts };
        const { own, earlier } = buildPrompt({
          rules: '',
          rethinks: [],
          piece,
          model: 'any/model',
          photoSize: PHOTO,
        } as any);
        return { points: own.match(/\d+, \d+/g) ?? [], earlier };
      };
      const written = (...points) => points.flatMap((point) => (point?.x ? writePoint(point, SCALE) : []));
      for (const { move, found } of placings) {
        const own = places.find(({ slot }) => slot === move.slot).at;
        expect(pointsIn({ ...move.piece.whereabouts, by: 'roll-call', found })).toEqual({ points: written(own) });
      }
      for (const { lastSeen } of places) {
        const next = (previousMove) =>
          pointsIn(planWhereabouts(lastSeen, { alike: true, marked: false }, { ...DEFAULT_SETTINGS, previousMove }));
        expect(next(false)).toEqual({ points: [] });
        expect(written(lastSeen.earlier?.at, lastSeen.earlier?.to)).toEqual(expect.arrayContaining(next(true).points));
      }
    }));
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
