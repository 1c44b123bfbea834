import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleFor } from '../prompt/scale.ts';
import { readRollCall } from './roll-call-reply.ts';

const photoSize = { width: 1000, height: 1000 };

function read(reply: string, groups = ['white pawn'], slots: number[] = [], model = 'any/model') {
  const call: any = { photoSize, lists: groups.map((group) => ({ group })), numbered: slots.map((slot) => ({ slot })) };
  return readRollCall(reply, call, scaleFor(model, photoSize));
}

/** Each spot's x, from left to right, with its count if it is a stack. */
const xsIn = (reply: string, group = 'white pawn', model?: string) =>
  read(reply, [group], [], model)
    ?.lists[0][1].toSorted((a, b) => a.x - b.x)
    .map(({ x, count }) => `${Math.round(x * 1000)}${count ? `*${count}` : ''}`)
    .join(' ');

test.each([
  'white pawn: 300, 500\nwhite pawn: 100, 510',
  'Here they are:\n- **White Pawn**: (300, 500)\n- **White Pawn:** x=100, y=510\nDone: 2',
  '1. white pawn 1: 100, 510\n2. white pawn #2: 300, 500\nblack pawn: 700, 700',
  '[THINK]\nwhite pawn: 700, 700\n[/THINK]white pawn: 300, 500\nwhite pawn: 100, 510</s>',
  '<answer><|begin_of_box|>white pawn: 300, 500\nwhite pawn: $\\boxed{100, 510}$<|end_of_box|></answer>',
  '```json\n[{"bbox_2d": [280, 480, 320, 520], "label": "white pawn"},\n{"label": "White pawn", "point_2d": [100, 510]}]\n```',
  '[{"box_2d": [480, 280, 520, 320], "label": "white pawn"}, {"box_2d": [490, 80, 530, 120], "label": "white pawn"}]',
  '<points x1="30.0" y1="50.0" x2="10.0" y2="51.0" alt="white pawn">white pawn</points>',
  'white pawn: <point x="30" y="50">white pawn</point>\n<point x="10" y="51">white pawn</point>',
  'white pawn: 300, 500\nwhite pawn: 100, 510<|im_end|>\n<|im_start|>assistant\nwhite pawn: 700, 700',
  'white pawn: (100, 650), (300, 650)',
  'white pawn: (100,650) (300,650)',
  'white pawn: 100, 650; 300, 650',
  'white pawn: 100, 650 and 300, 650',
  'white pawn: [[100, 650], [300, 650]]',
  'white pawn: (x=100, y=650), (x=300, y=650)',
  '{"white pawn": [[100, 650], [300, 650]]}',
  '{"white pawn": [{"x": 100, "y": 650}, {"x": 300, "y": 650}]}',
  '[{"label": "white pawn", "x": 100, "y": 650}, {"type": "white pawn", "x": 300, "y": 650}]',
  'white pawn: [80, 630, 120, 670], [280, 630, 320, 670]',
  '**White pawns (2):**\n- 100, 650\n- (300, 650)\nBlack pawns:\n- 700, 700',
  '### White pawn\n1. 100, 650\n2. 300, 650',
  '| Type | x | y |\n|---|---|---|\n| white pawn | 100 | 650 |\n| white pawn | 300 | 650 |',
  'white pawn - 100, 650\nwhite pawn at (300, 650)',
  'white pawn (100, 650)\nwhite pawn: 300, 650 (on e4)',
])('two spots are read from %j', (reply) => {
  expect(xsIn(reply)).toBe('100 300');
});

test.each(['stack of 2', '(stack of 2)', ', Stack of 2', 'x2', '×2', '(2 stacked)', '\nwhite pawn: 101, 501'])(
  'a stack is counted by %j',
  (count) => expect(xsIn(`white pawn: 100, 500 ${count}\nwhite pawn: 300, 500`)).toBe('100*2 300'),
);

test.each(['star*', '6" tank', 'a: b', 'boss'])('the type %j is found in a list and in bold', (type) => {
  expect(xsIn(`- ${type}: 100, 500\n**${type}**: 300, 500`, type)).toBe('100 300');
});

test('Gemma is read with y first, unless it names its axes', () => {
  expect(xsIn('white pawn: 500, 100\nwhite pawn: x=300, y=500', 'white pawn', 'ollama/gemma3:27b')).toBe('100 300');
});

test('numbered pieces are found, off or lost, and a type whose name is a number is no piece', () => {
  const reply = '1: 102, 500\n**2**: off\nPiece 3: lost\n9: 1, 1\ntype 2: 900, 900';
  expect(read(reply, ['2'], [5, 6, -1])).toEqual({
    followed: { 5: { x: 0.102, y: 0.5 }, 6: 'off', '-1': 'lost' },
    lists: [['2', [{ x: 0.9, y: 0.9 }]]],
  });
});

test('"none" is an empty list, a point outside the photo is left out, and nonsense is no answer', () => {
  expect([xsIn('white pawn: none'), xsIn('white pawn: 100, 500\nwhite pawn: 3000, 500')]).toEqual(['', '100']);
  fc.assert(fc.property(fc.string(), (reply) => void expect(read(reply)).toBeUndefined()));
});
