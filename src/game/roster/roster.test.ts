// The roster on boards that are written out by hand. A place is a square's name, and the photos are aligned as they lie.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MemorySink } from '../../../test/support/memory-sink.ts';
import { madeMove } from '../../../test/support/moves.ts';
import { applyRoster } from '../../services/runner/roster.ts';
import { buildPrompt } from '../prompt/prompt.ts';
import { isCurrent } from '../turn/status.ts';
import { FIRST_HABITS } from './habits.ts';
import { rosterOf } from './roster.ts';
import { inReadingOrder } from './spots.ts';
import { toldPoint } from './whereabouts.ts';

const photoSize = { width: 1000, height: 1000 };
const AS_IT_LIES = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const UPSIDE_DOWN = [-1, 0, 1, 0, -1, 1, 0, 0, 1];
const IDLE = { calls: [], headStarts: new Map() };

const pointOf = (square: string) => ({ x: 0.15 + (square.charCodeAt(0) - 97) / 10, y: 0.05 + Number(square[1]) / 10 });
const squareOf = ({ x, y }) => `${String.fromCharCode(97 + Math.round((x - 0.15) * 10))}${Math.round((y - 0.05) * 10)}`;
/** "a1 b2*2" is a spot on a1, and a stack of two on b2. */
const spotsOf = (list: string) =>
  (list.match(/\S+/g) ?? []).map((spot) => ({ ...pointOf(spot), count: Number(spot[3]) || undefined }));

/** A piece is "new", or where it stood and where it chose to go, as in "a1-a2". More of its whereabouts may follow. */
type Given = string | [string, any];

function whereaboutsOf(given: Given) {
  const [path, { trace, ...more } = {} as any] = typeof given === 'string' ? [given] : given;
  const [at, to = at] = path.split('-').map(pointOf);
  return {
    by: 'roll-call',
    earlier: path === 'new' ? undefined : { turnId: 1, photoSize, at, to, ruling: '', ...trace },
    ...more,
  };
}

function table(
  pieces: Given[],
  { homography = AS_IT_LIES as any, habits = FIRST_HABITS, bystanders = [] as any[] } = {},
) {
  const moves = pieces.map((given, slot) => {
    const piece = { name: `hen ${slot + 1}`, typeName: 'hen', marker: '', whereabouts: whereaboutsOf(given) };
    return madeMove({ id: slot + 1, slot, pieceId: slot + 1, piece, answer: null });
  });
  const alignments = [{ fromId: 1, turnId: 2, homography, changes: null }];
  const sink = new MemorySink({ turn: { id: 2, photoSize }, moves, bystanders, sightings: [], alignments, habits });
  const calls: any[] = [];
  const current = () =>
    sink
      .read()
      .moves.filter(isCurrent)
      .sort((a, b) => a.slot - b.slot);
  const said = (move) => move.piece.whereabouts.found;
  return {
    sink,
    calls,
    current,
    roster: () => rosterOf(sink.read()),
    /** Answers every call, with each list in turn and then the last again. `follows` is what is said of each slot. */
    look(lists: (string | null)[], follows: string[] = []) {
      for (let due = applyRoster(sink, IDLE).calls; due.length > 0; due = applyRoster(sink, IDLE).calls) {
        for (const { round, slots, groups } of due) {
          const list = groups.length === 0 ? null : lists.length > 1 ? lists.shift() : (lists[0] ?? null);
          const found = (word: string) => (/\d/.test(word) ? pointOf(word) : word);
          const followed = Object.fromEntries(
            slots.flatMap((slot) => (follows[slot] ? [[slot, found(follows[slot])]] : [])),
          );
          const failure = list === null && Object.keys(followed).length === 0 ? 'No.' : undefined;
          sink.addSighting({
            round,
            slots,
            groups,
            followed,
            lists: list === null ? [] : [['hen', spotsOf(list)]],
            model: 'm',
            failure,
          });
        }
        calls.push(...due);
      }
      return current().map((move) => (toldPoint(move) ? squareOf(said(move)) : said(move)));
    },
    answer(slot: number, answer: object) {
      sink.answer(current()[slot], madeMove({ answer }).answer);
    },
    pin(slot: number, square: string, stacked?: boolean) {
      const move = current()[slot];
      const whereabouts = {
        by: 'pin',
        pinned: true,
        earlier: move.piece.whereabouts.earlier,
        found: pointOf(square),
        stacked,
      };
      sink.replace({ ...move, piece: { ...move.piece, whereabouts } } as any, { by: 'Ana', how: 'pin' });
    },
    queries: () => current().map(({ piece }) => piece.whereabouts.query?.kind),
    rounds: () => calls.map(({ round }) => round),
  };
}

const ghost = (path: string, more = {}) => {
  const piece = {
    name: 'ghost',
    typeName: 'hen',
    marker: '',
    whereabouts: whereaboutsOf([path, { missed: 2, by: 'looks', ...more }]),
  };
  return { ...piece, pieceId: 50, slot: -1, benched: 'by-photo', isSought: true, move: { ownerId: 1, piece } };
};

test.each<[string, Given[], string[], unknown[], number[]]>([
  ['each goes where it chose', ['a1-b1', 'b1-c1'], ['c1 b1'], ['b1', 'c1'], [0]],
  ['a move that was not made', ['a1-b1', 'b1-c1'], ['a1 b1'], ['a1', 'b1'], [0]],
  ['two chose one square', ['a1-b2', 'c1-b2'], ['b2 a1'], ['a1', 'b2'], [0]],
  ['one was put nearby', ['a1-a2', 'f5'], ['b2 f5'], ['b2', 'f5'], [0, 1]],
  ['one is not seen', ['a1-a2', 'b1-b2'], ['b2'], ['off', 'b2'], [0, 1]],
  ['a second list has it', ['a1-a2', 'b1-b2'], ['b2', 'a2 b2'], ['a2', 'b2'], [0, 1]],
  ['a false spot is not borne out', ['a1-a2', 'b1-b2'], ['b2 h8', 'b2'], ['off', 'b2'], [0, 1]],
  ['a false spot where it chose to go', ['a1-a2', 'f5'], ['a1 a2 f5', 'a1 f5'], ['a1', 'f5'], [0, 1]],
  ['a look-alike takes it', ['a1-b2', 'b2'], ['b2'], ['b2', 'off'], [0, 1]],
  ['it steps onto one whose move was not made', ['a1-b2', 'b2-c3'], ['b2*2'], ['b2', 'b2'], [0]],
  ['new pieces go row by row', ['new', 'new', 'new'], ['c1 a2 a1'], ['a1', 'c1', 'a2'], [0]],
  ['a new piece gets the spot that is left', ['new', 'a1-a2'], ['a2 h8'], ['h8', 'a2'], [0]],
  ['a new piece gets no spot of one that is missing', ['a1', 'new'], ['h8'], ['off', 'h8'], [0, 1]],
  ['new pieces get the spots that both lists saw', ['new', 'new'], ['a1 b1 c1', 'b1 c1'], ['b1', 'c1'], [0, 1]],
  ['too few for the new pieces', ['new', 'new'], ['b1'], ['b1', 'lost'], [0, 1]],
  ['none of a new type', ['new', 'new'], [''], [null, null], [0, 1]],
  ['a failed list', ['a1', 'b1'], [null], [null, null], [0]],
  ['a failed list is no second miss', ['a1', ['b1', { missed: 1 }]], [null], [null, null], [0]],
  ['one that is long gone costs no second look', ['a1', ['c3', { missed: 2 }]], ['a1'], ['a1', 'off'], [0]],
  ['it is put back elsewhere', ['a1', ['c3', { missed: 2 }]], ['a1 h8'], ['a1', 'h8'], [0, 1]],
  ['a player says that it is there', ['a1', ['c3-c4', { present: true }]], ['a1'], ['a1', 'c4'], [0, 1]],
  ['a stack that only people can see', ['a1-a2', ['a1-a2', { trace: { stacked: true } }]], ['a2'], ['a2', 'a2'], [0]],
])('%s', (_, pieces, lists, places, rounds) => {
  const game = table(pieces);
  expect([game.look(lists), game.rounds()]).toEqual([places, rounds]);
  expect(game.calls.map(({ earlier }) => earlier)).toEqual(rounds.map(() => undefined));
});

test('traces are carried into a photo from the other side', () => {
  expect(table(['a1-a2', 'b1'], { homography: UPSIDE_DOWN }).look(['g8 h7'])).toEqual(['h7', 'g8']);
});

test('the sheet asks about a possible stack, and a pin that says so takes the spot from nobody', () => {
  const game = table(['a1-b2', 'b2']);
  game.look(['b2']);
  expect(game.queries()).toEqual([undefined, 'stack']);
  game.pin(1, 'b2', true);
  expect([game.look([]), game.queries()]).toEqual([
    ['b2', 'b2'],
    [undefined, undefined],
  ]);
  expect(game.roster().places[1].lastSeen.earlier.stacked).toBe(true);
});

test('two matchings that stay about equal both play, and are marked until a pin settles them', () => {
  const game = table(['a1-b2', 'b1-b2', 'h8']);
  expect(game.look(['b2 c1 h8']).slice(2)).toEqual(['h8']);
  expect(game.queries()).toEqual(['swap', 'swap', undefined]);
  game.answer(1, {});
  game.pin(0, 'c1');
  expect([game.look([]), game.queries().filter(Boolean)]).toEqual([['c1', 'b2', 'h8'], []]);
});

test('a piece that finds nothing at its spot gets a second look, and no other piece is sent there', () => {
  const game = table(['a1-a2', ['c3', { missed: 2 }]]);
  expect(game.look(['a2'])).toEqual(['a2', 'off']);
  game.answer(0, { state: 'lost' });
  expect([game.look(['a1 a2']), game.rounds()]).toEqual([
    ['a1', 'off'],
    [0, 1],
  ]);
});

test.each([
  [{}, 'b1'],
  [{ ticked: true }, 'a1'],
  [{ ruling: { text: 'It slipped.' } }, 'a1'],
])('a move that loses its spot is asked for again, unless people have acted on it: %j', (acted, square) => {
  const game = table(['a1', 'b1']);
  game.look(['a1 b1']);
  game.answer(0, { at: pointOf('a1') });
  game.sink.update(1, acted);
  game.pin(1, 'a1');
  expect(game.look([])).toEqual([square, 'a1']);
  // Either way, the next photo looks for it where it really is.
  expect(squareOf(game.roster().places[0].lastSeen.earlier.at)).toBe('b1');
});

test.each([{ benched: true }, { pieceId: null }])(
  'a piece still gets its verdict if people act while it waits: %j',
  (acted) => {
    const game = table(['a1', 'b1']);
    game.sink.update(1, acted);
    expect(game.look(['a1 b1'])).toEqual(['a1', 'b1']);
  },
);

test('a missing piece keeps its trace, carried into this photo, and its misses are counted', () => {
  const game = table([['a1-a2', { missed: 1 }], 'b1'], { homography: UPSIDE_DOWN });
  game.look(['g8']);
  const { earlier, missed } = game.roster().places[0].lastSeen;
  expect([earlier.turnId, squareOf(earlier.at), squareOf(earlier.to), missed]).toEqual([2, 'h8', 'h7', 2]);
});

test('a side that sits a photo out is later expected by what that photo showed of its moves', () => {
  const [at, to] = ['a1', 'a2'].map(pointOf);
  const waiting = {
    pieceId: 9,
    slot: -1,
    typeName: 'fox',
    marker: '',
    whereabouts: whereaboutsOf(['a1-a2', { by: 'looks' }]),
  };
  const isEnd = (cell: number) => [at, to].some(({ x, y }) => Math.hypot((cell % 50) / 50 - x, cell / 2500 - y) < 0.05);
  const alignment = { fromId: 1, turnId: 2, homography: AS_IT_LIES };
  const changes = { width: 50, height: 50, cells: new Uint8Array(2500) };
  const other = table(['h8'], { bystanders: [waiting] });
  other.sink.setAlignment({
    ...alignment,
    changes: { ...changes, cells: changes.cells.map((_, cell) => Number(isEnd(cell))) },
  });
  other.look(['h8']);
  const own = table([['a1', { trace: { ...other.roster().places[1].lastSeen.earlier, turnId: 1 } }]]);
  own.sink.setAlignment({ ...alignment, changes });
  expect(own.roster().guesses.get(1)).toEqual(to);
});

test('a group that a call leaves out gets a second look, and is never called missing', () => {
  const game = table(['a1', 'b1']);
  for (const round of [0, 1]) {
    expect(applyRoster(game.sink, IDLE).calls).toMatchObject([{ round }]);
    game.sink.addSighting({ round, slots: [], groups: ['hen', 'fox'], followed: {}, lists: [['fox', spotsOf('h8')]] });
  }
  expect([game.look([]), game.current()[0].piece.whereabouts.failure]).toEqual([
    [null, null],
    'The roll call left one type of piece out.',
  ]);
});

test('the same board with none of a side on it is taken for a stray photo only once', () => {
  const queries = (more: object) => {
    const game = table(['a1', 'b1', 'c1'].map((square): Given => [square, more]));
    game.look(['']);
    return [game.queries()[0], game.roster().places[0].lastSeen.afterStray];
  };
  expect([queries({}), queries({ afterStray: true })]).toEqual([
    ['stray', true],
    [undefined, undefined],
  ]);
});

describe('a piece that a photo benched', () => {
  test('comes back on a free spot where it was last seen, and plays', () => {
    const game = table(['a1'], { bystanders: [ghost('c3-c4')] });
    expect([game.look(['a1 c4']), game.current()[1].piece.whereabouts.cameBack]).toEqual([['a1', 'c4'], true]);
  });

  test.each([
    ['a spot elsewhere', 'a1', 'a1 h8', 'a1'],
    ['the spot that a living piece chose', 'c2-c3', 'c3', 'c3'],
    ['the spot of a living piece that was put there', 'c2-b2', 'c3', 'c3'],
  ])('does not take %s', (_, living, list, square) => {
    expect(table([living], { bystanders: [ghost('c3')] }).look([list])).toEqual([square]);
  });
});

describe('where the photos are not aligned', () => {
  const unaligned = (pieces: Given[]) => table(pieces, { homography: null });

  test.each<[string, string[], string | null, unknown[]]>([
    ['the answers lead to the spots', ['e5', 'c3'], 'c3 e5', ['e5', 'c3']],
    ['they are enough if the list fails', ['e5', 'c3'], null, ['e5', 'c3']],
    ['one wrong "off" does not cost a piece its place', ['off', 'c3'], 'c3 e5', ['e5', 'c3']],
    ['one lost piece gets the one free spot', ['lost', 'c3'], 'c3 e5', ['e5', 'c3']],
    ['two are not guessed at', ['lost', 'lost'], 'c3 e5', ['lost', 'lost']],
    ['nor are they if following fails', [], 'c3 e5', ['lost', 'lost']],
    ['a piece that is not listed is missing', ['lost', 'c3'], 'c3', ['off', 'c3']],
  ])('%s', (_, follows, list, places) => {
    expect(unaligned(['a1', 'b1']).look([list], follows)).toEqual(places);
  });

  test('a list has one photo, and a large group is followed in eights', () => {
    const calls = unaligned(Array(20).fill('a1')).roster().calls;
    expect(calls.map(({ size, earlier }) => [size, earlier?.turnId])).toEqual([
      [20, undefined],
      [7, 1],
      [7, 1],
      [6, 1],
    ]);
  });

  test('a photo of something else changes no trace', () => {
    const game = unaligned(['a1-a2', 'b1']);
    const before = game.current().map(({ piece }) => piece.whereabouts.earlier);
    game.look([''], ['off', 'lost']);
    expect(game.queries()).toEqual(['stray', 'stray']);
    expect(game.roster().places.map(({ lastSeen }) => [lastSeen.earlier, lastSeen.missed])).toEqual(
      before.map((trace) => [trace, undefined]),
    );
  });
});

describe('lists that gainsay the alignment', () => {
  const [pieces, squares] = [
    ['a1-a2', 'b1', 'c2', 'd1-d2'],
    ['a2', 'b1', 'c2', 'd2'],
  ];

  test('end it, and the pieces are followed instead', () => {
    const game = table(pieces, { homography: UPSIDE_DOWN });
    expect(game.look([squares.join(' ')], squares)).toEqual(squares);
    expect(game.sink.read().alignments[0].homography).toBeNull();
  });

  test('show that the model gives y first, if they fit once x and y change places', () => {
    // The camera has gone one square to the left. A model that swaps its axes sees that as one square up.
    const game = table(['a1-b1', 'a3', 'c5', 'e2'], { homography: [1, 0, 0.1, 0, 1, 0, 0, 0, 1] });
    expect(game.look(['b2 a4 c6 e3'])).toEqual(['b2', 'd1', 'f3', 'c5']);
    expect([game.roster().habits.swapped.model, game.current()[0].piece.whereabouts.swapped]).toEqual(['m', 'm']);
  });
});

describe('habits', () => {
  const RING = ['a1-b1', 'b1-a1'];

  test('where few moves are made, two that chose to change places are taken to have stayed', () => {
    expect(table(RING).look(['a1 b1'])).toEqual(['b1', 'a1']);
    const chess = table(['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'].map((file) => `${file}2-${file}3`));
    chess.look(['a3 b2 c2 d2 e2 f2 g2 h2']);
    expect(table(RING, { habits: chess.roster().habits }).look(['a1 b1'])).toEqual(['a1', 'b1']);
  });

  test('exact points narrow the scatter', () => {
    const game = table(['a1', 'b1', 'c1']);
    game.look(['a1 b1 c1']);
    expect(game.roster().habits.scatter).toBeLessThan(FIRST_HABITS.scatter);
  });
});

test('a head start goes to a piece whose place is likely, unless it or the game was lately guessed badly', () => {
  const pieces: Given[] = [
    'a1',
    'new',
    ['c1', { trace: { misguessed: true } }],
    ['d1', { missed: 1 }],
    ['e1-e2', { trace: { ruling: 'Pushed.' } }],
  ];
  expect([...table(pieces).roster().guesses]).toEqual([[1, pointOf('a1')]]);
  expect(table(pieces, { habits: { ...FIRST_HABITS, guessed: 0.5 } }).roster().guesses.size).toBe(0);
  expect(table(pieces, { homography: null }).roster().guesses.size).toBe(0);
});

describe('whatever is seen', () => {
  const square = fc.constantFrom(...['a', 'b', 'c'].flatMap((file) => [1, 2, 3].map((rank) => file + rank)));
  const piece = fc.tuple(
    fc.oneof(
      fc.constant('new'),
      square,
      fc.tuple(square, square).map((ends) => ends.join('-')),
    ),
    fc.record({ missed: fc.constantFrom(0, 0, 0, 1, 2) }),
  );
  const games = fc.record({
    pieces: fc.array(piece, { minLength: 1, maxLength: 6 }),
    aligned: fc.boolean(),
    lists: fc.array(
      fc.option(
        fc.uniqueArray(square, { maxLength: 7 }).map((list) => list.join(' ')),
        { freq: 8 },
      ),
      { minLength: 1, maxLength: 2 },
    ),
    follows: fc.array(fc.oneof(square, square, fc.constantFrom('lost', 'off', '')), { minLength: 6, maxLength: 6 }),
    pin: fc.option(square),
  });
  const holds = (check) =>
    fc.assert(
      fc.property(games, (given) => {
        const game = table(given.pieces, { homography: given.aligned ? AS_IT_LIES : null });
        if (given.pin) game.pin(0, given.pin);
        check(game, game.look([...given.lists], given.follows), given);
      }),
      { numRuns: 250 },
    );

  test('every piece gets a verdict, after at most one second look, and no two get one spot', () =>
    holds((game, places) => {
      expect(places).not.toContain(undefined);
      expect(game.calls.filter(({ round, groups }) => round > 0 && groups.length > 0).length).toBeLessThan(2);
      const squares = places.filter((place) => /\d/.test(place));
      expect(new Set(squares).size).toBe(squares.length);
    }));

  test('a piece stands only where a model saw one or a person pointed, and a pin always wins', () =>
    holds((_, places, { lists, follows, pin }) => {
      for (const place of places.filter((each) => /\d/.test(each)))
        expect([...lists, ...follows, pin].join()).toContain(place);
      if (pin) expect(places[0]).toBe(pin);
    }));

  test('no trace is ever dropped, and one with no place still says where the piece was', () =>
    holds((game, _, { pieces }) => {
      for (const { slot, at, lastSeen } of game.roster().places) {
        const [path] = pieces[slot];
        if (path !== 'new') expect(squareOf(lastSeen.earlier.at)).toBe(at ? squareOf(at) : path.slice(0, 2));
      }
    }));

  test('what is decided stays decided, also after a restart', () =>
    holds((game) => {
      const { placings, calls, returns, mistake } = rosterOf(JSON.parse(JSON.stringify(game.sink.read())));
      expect([placings, calls, returns, mistake]).toEqual([[], [], [], undefined]);
    }));

  test("a piece is told its own point, and nothing of another's or of an earlier photo", () =>
    holds((game) => {
      for (const move of game.current()) {
        const { own, earlier } = buildPrompt({
          rules: '',
          rethinks: [],
          piece: { description: '', ...move.piece },
          model: 'm',
          photoSize,
        } as any);
        expect([own.match(/\d+, (x=)?\d+/g)?.length ?? 0, earlier]).toEqual([toldPoint(move) ? 1 : 0, undefined]);
      }
    }));
});

test('rows that slant are still read from left to right', () => {
  const row = (y: number) => [0, 1, 2, 3].map((at) => ({ x: 0.1 + at * 0.1, y: y - at * 0.015 }));
  const wanted = [...row(0.3), ...row(0.6)];
  fc.assert(
    fc.property(
      fc.shuffledSubarray(wanted, { minLength: 8 }),
      (points) => void expect(inReadingOrder(points, photoSize)).toEqual(wanted),
    ),
  );
});
