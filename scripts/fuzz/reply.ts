import assert from 'node:assert/strict';
import fc from 'fast-check';
import { toPoint } from '../../src/game/prompt/scale.ts';
import { parseReply } from '../../src/game/reply/reply.ts';
import type { RollCall } from '../../src/game/roster/calls.ts';
import { readRollCall } from '../../src/game/roster/roll-call-reply.ts';
import { inReadingOrder } from '../../src/game/roster/spots.ts';
import { scale } from './points.ts';
import { type Checks, jumble, sentence } from './text.ts';

const words = sentence([
  'step',
  'e2-e4',
  'north',
  '2',
  'the',
  'king',
  '24/18',
  '(quickly)',
  'a_b',
  'é',
  '駒',
  '🎲',
  '#3',
]);
const pair = fc.tuple(fc.integer({ min: 2, max: 199 }), fc.integer({ min: 2, max: 199 }));
const layout = fc.constantFrom(
  'L: V',
  '**L:** V',
  '**L**: V',
  '- L: V',
  '### L: V',
  'L：V',
  'L:\nV',
  '> L: V',
  '`L: V`',
);
const noise = jumble([
  ...[
    'MOVE: ',
    '\nMOVE: ',
    '\nSAY: ',
    '\nAT_XY: ',
    '\nTO_YX: ',
    '\nPOSITION: ',
    'move:',
    '"move": "',
    '<move>',
    '</move>',
  ],
  ...['<think>', '</think>', '<|im_end|>', '```', '**', '\\boxed{', '\\text{', '$', '\\u', '---', '\nUser:', 'Wait, '],
  ...['lost', 'off', 'stay', '120, 80', '9999', 'e4', '\n1: ', '\n2: ', '\npawn: '],
]);

// The reader looks at nothing of a piece but its slot, and at nothing of a list but its name.
const photoSize = { width: 1000, height: 1000 };
const rollCall = (group: string) =>
  ({ photoSize, numbered: [{ slot: 4 }, { slot: 7 }], lists: [{ group }] }) as RollCall;

function assertOnPhoto(point: { x: number; y: number } | string | null): void {
  if (point && typeof point === 'object') assert.ok([point.x, point.y].every((share) => share >= 0 && share <= 1));
}

export const checks: Checks = {
  'an answer reads back whole, in any layout, and a first try in the thinking does not count': fc.property(
    fc.record({ thought: words, say: words, move: words, at: pair, to: pair, layout, scale }),
    fc.constantFrom('@', '<think>@\nMOVE: resign</think>'),
    fc.constantFrom('\n', '\n\n', '\r\n', '  \n'),
    ({ thought, say, move, at, to, layout, scale }, thinking, end) => {
      const lines = Object.entries({ SAY: say, AT_XY: at.join(', '), TO_XY: to.join(', '), MOVE: move }).map(
        ([label, value]) => layout.replace('V', value).replace('L', label),
      );
      const read = parseReply([thinking.replace('@', thought), ...lines].join(end), scale);
      const points = [at, to].map((numbers) => toPoint({ numbers }, scale));
      assert.deepEqual([read.speech, read.move, read.at, read.to], [say, move, ...points]);
      assert.ok(read.thinking.includes(thought));
    },
  ),
  'any reply gives clean text and points on the photo, whatever its line ends': fc.property(
    noise,
    scale,
    (text, scale) => {
      const read = parseReply(text, scale);
      for (const part of [read.thinking, read.speech, read.position, read.move ?? '']) {
        assert.ok(part.isWellFormed() && !/[^\P{Cc}\n\t]/u.test(part), 'The text is not clean.');
      }
      for (const point of [read.at, read.to]) assertOnPhoto(point);
      assert.notEqual(read.move?.trim(), '');
      if (!read.move || typeof read.at === 'string') assert.equal(read.to, null);
      assert.deepEqual(
        parseReply(text.replace(/\r*\n/g, '\r\n'), scale),
        parseReply(text.replace(/\r*\n/g, '\n'), scale),
      );
    },
  ),
  'a roll call reads back whole': fc.property(
    fc.constantFrom(
      'pawn',
      'Red Knight',
      'mk: 2',
      'pawn 2',
      '駒',
      'a_b',
      "king's man",
      'R2-D2',
      '$5 chip',
      'star*',
      '6" tank',
    ),
    fc.array(pair, { minLength: 1 }),
    fc.constantFrom('L: V', '- L: V', '**L**: V', '**L:** V', '1. L: V', 'L：(V)'),
    scale,
    (type, pairs, layout, scale) => {
      const line = (label: string, value: string): string => layout.replace('V', value).replace('L', () => label);
      const text = [line('2', 'off'), ...pairs.map((each) => line(type, each.join(', ')))].join('\n');
      const read = readRollCall(text, rollCall(type), scale);
      const points = pairs.flatMap((numbers) => toPoint({ numbers }, scale) ?? []);
      const lists = points.length > 0 ? [[type, inReadingOrder(points, photoSize)]] : [];
      assert.deepEqual(read, { followed: { 7: 'off' }, lists });
    },
  ),
  'a roll call finds only what was asked for, on the photo': fc.property(noise, scale, (text, scale) => {
    const { followed = {}, lists = [] } = readRollCall(text, rollCall('pawn'), scale) ?? {};
    assert.ok(lists.every(([group]) => group === 'pawn'));
    assert.ok(Object.keys(followed).every((slot) => slot === '4' || slot === '7'));
    for (const point of [...Object.values(followed), ...lists.flatMap(([, spots]) => spots)]) assertOnPhoto(point);
  }),
};
