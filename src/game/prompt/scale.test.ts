import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseReply } from '../reply/reply.ts';
import { patchesOf, scaleFor, toPoint, writePoint } from './scale.ts';

const FAMILIES = {
  'anthropic/claude-sonnet-5-5': '1568×1176 xy',
  'anthropic/claude-opus-4-7': '1568×1176 xy',
  'anthropic/claude-opus-4-10': '1568×1176 xy',
  'openrouter/anthropic/claude-opus-4.8': '1568×1176 xy',
  'anthropic/claude-haiku-4-5-20251001': '1269×952 xy',
  'anthropic/claude-sonnet-4-20250514': '1269×952 xy',
  'openrouter/anthropic/claude-sonnet-4.6': '1269×952 xy',
  'openrouter/anthropic/claude-3.7-sonnet': '1269×952 xy',
  'openai/gpt-6-luna': '999×999 xy',
  'openai/gpt-4o': '999×999 xy',
  'gemini/gemini-4-argon': '1000×1000 yx',
  'openrouter/google/gemini-2.5-flash': '1000×1000 yx',
  'ollama/qwen3-vl:8b': '1000×1000 xy',
  'ollama/qwen2.5vl:7b': '1568×1176 xy',
  'vllm/Qwen/Qwen2.5-VL-7B-Instruct': '1568×1176 xy',
  'llamacpp/local': '1000×1000 xy',
};

test.each(Object.entries(FAMILIES))('%s is asked in %s', (model, wanted) => {
  const { width, height, order } = scaleFor(model, { width: 1568, height: 1176 });
  expect(`${width}×${height} ${order}`).toBe(wanted);
});

test.each([
  ['claude-sonnet-5-5', 2576, 1932, 2212, 1659],
  ['claude-sonnet-5-5', 2576, 1449, 2576, 1449],
  ['claude-sonnet-5-5', 2576, 2576, 1932, 1932],
  ['claude-haiku-4-5', 1568, 882, 1456, 819],
  ['claude-haiku-4-5', 1568, 1568, 1092, 1092],
  ['claude-haiku-4-5', 1176, 1568, 952, 1269],
])('%s sees %i by %i as %i by %i, as Anthropic documents', (model, width, height, ...seen) => {
  expect(scaleFor(`anthropic/${model}`, { width, height })).toMatchObject({ width: seen[0], height: seen[1] });
});

const side = fc.integer({ min: 200, max: 2576 });
const share = fc.double({ min: 0, max: 1, noNaN: true });

test('a point that is written in any scale reads back as itself', () => {
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(FAMILIES)), side, side, share, share, (model, width, height, x, y) => {
      const scale = scaleFor(model, { width, height });
      const at: any = parseReply(`MOVE: go\nAT_XY: ${writePoint({ x, y }, scale)}`, scale).at;
      expect(Math.abs(at.x - x)).toBeLessThan(0.5 / scale.width + 1e-4);
      expect(Math.abs(at.y - y)).toBeLessThan(0.5 / scale.height + 1e-4);
    }),
    { numRuns: 500 },
  );
});

test('what Claude sees is within its limits, of the same shape, and never enlarged', () => {
  fc.assert(
    fc.property(side, side, (width, height) => {
      const seen = scaleFor('anthropic/claude-haiku-4-5', { width, height });
      expect(patchesOf(seen)).toBeLessThanOrEqual(1568);
      expect(Math.max(seen.width, seen.height)).toBeLessThanOrEqual(Math.min(1568, Math.max(width, height)));
      expect(Math.abs(seen.width * height - seen.height * width)).toBeLessThanOrEqual(Math.max(width, height));
    }),
  );
});

test('a model that is known to swap its axes is asked with named axes, and read with y first; no other model is', () => {
  const [swapped, other] = ['vllm/odd', 'vllm/even'].map((model) =>
    scaleFor(model, { width: 9, height: 9 }, 'vllm/odd'),
  );
  expect([writePoint({ x: 0.1, y: 0.2 }, swapped), toPoint({ numbers: [200, 100] }, swapped)]).toEqual([
    'y=200, x=100',
    { x: 0.1, y: 0.2 },
  ]);
  expect(other.order).toBe('xy');
});
