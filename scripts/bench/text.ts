// Linear work takes about ten times as long on ten times the text; quadratic work, a hundred times.
import { escapeText, fitEnds, paginate } from '../../dist/discord/markdown.js';
import { decodeText } from '../../dist/files/decode-text.js';
import { parseReply } from '../../dist/game/reply.js';
import { cleanText, oneLine } from '../../dist/game/text.js';
import { splitThinkTags } from '../../dist/models/think-tags.js';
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
  '\n**move',
  'é ',
];

const WORK: ((text: string) => unknown)[] = [
  (text) => parseReply(`MOVE: a${text}b`),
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
  // Anything under a tenth of a millisecond is noise.
  return Math.max(0.1, Math.min(...times));
}

export async function text(): Promise<Row[]> {
  const growths = WORK.flatMap((work) =>
    AWKWARD.map((unit) => fastest(work, ''.padEnd(1_000_000, unit)) / fastest(work, ''.padEnd(100_000, unit))),
  );
  const worst = Math.max(...growths);
  return [
    {
      measure: 'parsing and escaping ten times the text, worst case',
      result: `${worst.toFixed(0)} ×`,
      target: 'under 30 ×',
      holds: worst < 30,
    },
  ];
}
