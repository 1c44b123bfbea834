import { expect, test } from 'vitest';
import { scaleFor, writePoint } from '../prompt/scale.ts';
import { parseReply } from './reply.ts';

const PHOTO = { width: 1500, height: 1000 };
const read = (lines: string, model = '') => parseReply(`MOVE: go\nAT_XY: 100, 100\n${lines}`, scaleFor(model, PHOTO));
const at = (x: number, y: number) => ({ x: expect.closeTo(x, 2), y: expect.closeTo(y, 2) });

test.each([
  '100, 300; 400, 300',
  '100,300;400,300;',
  '(100, 300) -> (400, 300)',
  '100, 300 → 400, 300.',
  '100, 300 then 400, 300',
  '[[100, 300], [400, 300]]',
  '[{"x": 100, "y": 300}, {"x": 400, "y": 300}]',
  '100，300；400，300',
  '100, 300; 5000, 20; 400, 300',
])('%s is a path', (value) => {
  expect(read(`TO_XY: ${value}`)).toMatchObject({ via: [at(0.1, 0.3)], to: at(0.4, 0.3) });
});

test.each([
  ['400; 300', at(0.4, 0.3)],
  ['x=400; y=300', at(0.4, 0.3)],
  ['stay; 400, 300', at(0.1, 0.1)],
  ['100, 300; 5000, 300', null],
  ['100, 300 or 400, 300', null],
  ['(100, 300), (400, 300)', null],
])('%s is no path', (value, to) => {
  expect(read(`TO_XY: ${value}`)).toMatchObject({ via: [], to });
});

test.each(['claude-sonnet-5-5', 'gpt-5.6', 'gemini-3-pro', 'qwen2.5-vl', 'molmo-7b', 'llava'])(
  'a path and an aim are read in the scale of %s',
  (model) => {
    const [bend, end, aim] = [0.2, 0.4, 0.6].map((x) => writePoint({ x, y: 0.3 }, scaleFor(model, PHOTO)));
    expect(read(`TO_XY: ${bend}; ${end}\nAIM_XY: ${aim}`, model)).toMatchObject({
      via: [at(0.2, 0.3)],
      to: at(0.4, 0.3),
      aim: at(0.6, 0.3),
      thinking: '',
    });
  },
);

test('a piece may aim at nothing, and one that is lost aims at nothing', () => {
  expect(read('TO_XY: stay\nAIM_XY: none')).toMatchObject({ aim: null, thinking: '' });
  expect(parseReply('AT_XY: lost\nAIM_XY: 400, 300', scaleFor('', PHOTO)).aim).toBeNull();
});
