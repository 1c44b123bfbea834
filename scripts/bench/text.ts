// The power of the length that the time grows with, from 10,000 characters to a million.
// Linear work comes out somewhat above 1, because the long text outgrows the processor's caches and the young heap.

import { escapeText, fitEnds, paginate } from '../../dist/discord/views/markdown.js';
import { decodeText } from '../../dist/documents/decode-text.js';
import { scaleFor } from '../../dist/game/prompt/scale.js';
import { parseReply } from '../../dist/game/reply/reply.js';
import { cleanText, oneLine } from '../../dist/game/text.js';
import { splitThinkTags } from '../../dist/models/providers/think-tags.js';
import type { Row } from './common.ts';

const AWKWARD = [
  ' ',
  '\n',
  '*',
  '|',
  '\\',
  '`',
  '1',
  '<',
  '<think>',
  '</think>',
  'MOVE:',
  'MOVE: a *',
  '\nAT_XY: 1, ',
  'SAY: a\nMOVE: b\n',
  '\n**move',
  'é ',
  '<|',
  '<|pad|>',
  '</s>',
  '[thinking]',
  '<think><reason>',
  '<|channel|>final',
  '<answer>',
  '<move>',
  '<br>',
  '$',
  '$a ',
  '\\[',
  '\\boxed{',
  '\n{"',
  '\n{"move":"a"}',
  '\n| MOVE | a |',
  '\n```',
  '\n\nNote: a',
  '\n\nI also considered this. Move: c.',
  '\nFinal answer: a',
  '. Good ',
  '好MOVE:',
  ' (the MOVE: line',
];

const SCALE = scaleFor('any/model', { width: 4, height: 3 });

const WORK: ((text: string) => unknown)[] = [
  (text) => parseReply(`MOVE: a${text}b`, SCALE),
  (text) => oneLine(cleanText(`a${text}b`)),
  (text) => fitEnds(escapeText(text), 8000),
  (text) => paginate(escapeText(text), 2000),
  (text) => decodeText(Buffer.from(text, 'latin1')),
  splitThinkTags,
];

function fastest(work: (text: string) => unknown, text: string) {
  const times = [1, 2, 3].map(() => {
    const began = performance.now();
    work(text);
    return performance.now() - began;
  });
  return Math.min(...times);
}

export async function text(): Promise<Row[]> {
  const exponents = WORK.flatMap((work) =>
    AWKWARD.map(
      (unit) => Math.log10(fastest(work, ''.padEnd(1_000_000, unit)) / fastest(work, ''.padEnd(10_000, unit))) / 2,
    ),
  );
  const worst = Math.max(...exponents);
  const measure = 'parsing and escaping: worst growth with length (1 is linear, 2 quadratic)';
  return [{ measure, result: worst.toFixed(2), target: 'under 1.6', holds: worst < 1.6 }];
}
