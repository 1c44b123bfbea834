import { parse } from 'discord-markdown-parser';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rendered } from '../../../test/stand-ins/discord/reading.ts';
import { checkMessage } from '../../../test/stand-ins/discord/rules.ts';
import { madeMove, seenByAll } from '../../../test/support/moves.ts';
import { DESCRIPTION_WEIGHT, escapeText, paginate } from './markdown.ts';
import { bareMovesView, fillMessage, movesView, plainMovesView } from './moves.ts';

const turn: any = { id: 1, number: 3, status: 'done' };

function move({ id = 1, name = 'scout', ruling = null as any, rethinks = [] as any[], ...answer }): any {
  return seenByAll(madeMove({ id, slot: id, piece: { name }, answer: { text: 'e4', ...answer }, ruling, rethinks }));
}

const TROUBLE = [
  ...[
    '|',
    '||',
    '|||',
    '| a | b |\n|---|---|',
    '```',
    '````js\n',
    '`',
    '*',
    '**',
    '_',
    '__',
    '~~',
    '\\',
    '\\|',
    '\n',
    '\n\n',
    ' ',
  ],
  ...[
    '> ',
    '\n>>> ',
    '\n# ',
    '\n-# ',
    '\n- ',
    '\n1. ',
    '[a](https://example.com)',
    'https://example.com/*a*_b',
    '<https://a.b>',
  ],
  ...['@everyone', '@here', '<@123456789012345678>', '<@&123456789012345678>', '<#123456789012345678>', '<t:1:R>'],
  ...['<:a_b:123456789012345678>', '¯\\_(ツ)_/¯', 'あ', '駒は進む', '🐉', '👨‍👩‍👧', '\ud83d', 'word', 'e2-e4'],
];
const short = fc.array(fc.constantFrom(...TROUBLE), { maxLength: 14 }).map((parts) => parts.join(''));
const long = fc.tuple(short, fc.integer({ min: 500, max: 20_000 })).map(([part, size]) => ''.padEnd(size, `${part}a`));
const anyText = fc.oneof({ arbitrary: short, weight: 4 }, { arbitrary: long, weight: 1 });
const visible = anyText.map((text) => `x${text}`);
const anyMove = fc.record({
  name: short.map((text) => [...`p${text}`.replaceAll('\n', ' ').toWellFormed()].slice(0, 80).join('')),
  text: visible,
  position: anyText,
  thinking: anyText.map((text) => `§${text}§`),
});
const numbered = (moves) => moves.map((each, index) => move({ ...each, id: index + 1 }));

function typesIn(nodes): string[] {
  return nodes.flatMap((node) => [node.type, ...(Array.isArray(node.content) ? typesIn(node.content) : [])]);
}

test('whatever a model writes, its thinking is hidden, its MOVE is bold and the message is within the limits', () => {
  fc.assert(
    fc.property(fc.array(anyMove, { minLength: 1, maxLength: 12 }), (written) => {
      const view = movesView(turn, fillMessage(turn, numbered(written)));
      checkMessage(view as any);
      for (const { description = '', footer } of view.embeds ?? []) {
        const nodes: any[] = parse(description, 'extended');
        expect(nodes[0].type).toBe('strong');
        expect(rendered(description)).toMatch(/^MOVE: x/);
        expect(rendered(description)).not.toContain('§');
        const markup = typesIn(nodes).filter((type) => !['text', 'br', 'twemoji', 'subtext'].includes(type));
        if (markup.length === 1) expect(footer?.text).toContain('Shortened');
        else expect([markup, nodes.at(-1).type]).toEqual([['strong', 'spoiler'], 'spoiler']);
      }
    }),
    { numRuns: 120 },
  );
});

test('a full message still fits once every move in it has a long ruling, in each style', () => {
  fc.assert(
    fc.property(fc.array(anyMove, { minLength: 8, maxLength: 12, size: 'max' }), visible, (written, text) => {
      const by = '🐉'.repeat(24);
      const ruled = fillMessage(turn, numbered(written)).map((each) => ({
        ...each,
        ruling: { by, text, struck: false },
        replaced: { by, how: 'rethink' },
      }));
      for (const view of [movesView, plainMovesView, bareMovesView])
        checkMessage(view(turn, ruled.map(seenByAll)) as any);
    }),
    { numRuns: 40 },
  );
});

test('text that fits reads as it was written, but for its pipes', () => {
  fc.assert(
    fc.property(short, (text) => {
      const written = `a${text}a`.toWellFormed();
      expect(rendered(escapeText(written))).toBe(written.replaceAll('|', '∣'));
    }),
    { numRuns: 500 },
  );
});

test('thinking gives way to the move, and the cut is marked', () => {
  const text = 'go '.repeat(1300).trim();
  const [embed] = movesView(turn, [move({ text, thinking: 'hm '.repeat(7000) })]).embeds ?? [];
  expect(embed.description).toContain(`**MOVE: ${text}**`);
  expect(embed.description).toMatch(/\|\|hm.* … .*hm\|\|$/);
  expect(embed.footer?.text).toContain('Shortened');
});

test('a move with no thinking has no empty spoiler', () => {
  expect(movesView(turn, [move({})]).embeds?.[0].description).toBe('**MOVE: e4**');
});

const described = (answer) => movesView(turn, [move(answer)]).embeds?.[0].description ?? '';

test('pipes in the thinking do not end the spoiler', () => {
  expect(rendered(described({ thinking: 'a || secret ||| secret |' }))).toBe('MOVE: e4\n[spoiler]');
});

test('no code fence is left inside a spoiler', () => {
  const description = described({ thinking: '```js\nlet a\n```' });
  expect(description).not.toContain('``');
  expect(rendered(description, (inner) => inner)).toContain('js\nlet a');
});

test('what a piece stresses in its speech is in italics, and other stars stay as they are', () => {
  const description = described({ speech: '*salutes* I *really* like 2*3*4' });
  expect(rendered(description)).toContain('“salutes I really like 2*3*4”');
  expect(description).toContain('“*salutes* I *really* like');
});

test('speech that is cut loses its italics, so that no star is stranded', () => {
  expect(described({ speech: `Well, *${'so very '.repeat(55)}long* a day` })).toMatch(/“Well, so very [^*]*…$/);
});

test('pages drop nothing, and each fits', () => {
  fc.assert(
    fc.property(visible, (text) => {
      const pages = paginate(escapeText(text), DESCRIPTION_WEIGHT);
      expect(pages.join('')).toBe(escapeText(text));
      for (const description of pages) checkMessage({ embeds: [{ title: 'page', description }] } as any);
    }),
  );
});
