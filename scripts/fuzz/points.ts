import assert from 'node:assert/strict';
import fc from 'fast-check';
import { scaleFor, toPoint } from '../../src/game/prompt/scale.ts';
import { readPoint } from '../../src/game/reply/points.ts';
import { type Checks, jumble } from './text.ts';

export const scale = fc
  .tuple(
    fc.constantFrom('anthropic/claude-opus-5-5', 'ollama/qwen3-vl:8b', 'google/gemini-3-flash'),
    fc.record({ width: fc.integer({ min: 200, max: 2000 }), height: fc.integer({ min: 200, max: 2000 }) }),
  )
  .map(([model, size]) => scaleFor(model, size));

const number = fc.oneof(
  fc.nat(2000),
  fc.nat(20_000).map((tenths) => tenths / 10),
);
const bare = fc.constantFrom('X, Y', 'X,Y', 'X Y', 'Xpx, Ypx', 'X，Y', 'X; Y');
const named = fc.constantFrom('x=X, y=Y', 'y: Y, x: X', '"x": X, "y": Y', 'x = Xpx y = Ypx');
const wrapper = fc.constantFrom('@', '(@)', '[@]', '{@}', '**@**', '`@`', '<point>@</point>', '（@）', 'about @');
const remark = fc.constantFrom('', '.', ' (e4)', ' (the 2 red pawns)', ' on square b12', ' 附近');
const noise = jumble(['1', '25', '300', '0.5', '-', 'x=', 'y=', 'x1:', ', ', 'px', 'e2', '%', 'lost', 'off', '９'], 10);

export const checks: Checks = {
  'a point reads back in any usual form': fc.property(
    fc.tuple(number, number, fc.oneof(bare, named), wrapper, remark),
    ([x, y, form, round, after]) => {
      const text = round.replace('@', form.replace('X', `${x}`).replace('Y', `${y}`)) + after;
      assert.deepEqual(readPoint(text), { numbers: [x, y], ...(form.includes('y') && { order: 'xy' }) });
    },
  ),
  'a box or a path is no point': fc.property(fc.array(number, { minLength: 3 }), wrapper, (numbers, round) => {
    assert.equal(readPoint(round.replace('@', numbers.join(', '))), null);
  }),
  'a point is on the photo, and space round it changes nothing': fc.property(noise, scale, (text, scale) => {
    const read = readPoint(text);
    assert.deepEqual(readPoint(` ${text} `), read);
    const point = read && typeof read === 'object' && toPoint(read, scale);
    if (point) for (const share of [point.x, point.y]) assert.ok(share >= 0 && share <= 1);
  }),
};
