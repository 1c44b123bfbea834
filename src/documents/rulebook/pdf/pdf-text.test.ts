import { expect, test } from 'vitest';
import { pdfOf } from '../../../../test/support/documents.ts';
import { readPdf } from './pdf-text.ts';

const at = (x, y, text, size = 12) => `BT /F1 ${size} Tf ${x} ${y} Td (${text}) Tj ET `;
const line = (x, y, toX, toY) => `${x} ${y} m ${toX} ${toY} l S `;
const image = (name, x, y, wide, high) => `q ${wide} 0 0 ${high} ${x} ${y} cm /Im${name} Do Q `;
const row = (y, cells) => cells.map((cell, column) => (cell ? at(55 + column * 150, y, cell) : '')).join('');
// They claim 81 megapixels and are no JPEGs at all, so they can be placed only without being decoded.
const images = ['one', 'two', 'three'].map((bytes) => Buffer.from(bytes));
const fonts = `/F2 << /Type /Font /Subtype /Type0 /BaseFont /HeiseiMin-W3 /Encoding /90ms-RKSJ-H /DescendantFonts [<< /Type /Font /Subtype /CIDFontType0 /BaseFont /HeiseiMin-W3 /CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 2 >> /FontDescriptor << /Type /FontDescriptor /FontName /HeiseiMin-W3 /Flags 4 >> >>] >>
  /F3 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding << /Differences [1 /uni00AD /uniE001] >> >>`;
const read = (...pages) =>
  readPdf(
    pdfOf(
      pages.map((page) => Buffer.from(page, 'latin1')),
      '',
      { fonts, images },
    ),
  );
const lines = (...texts) => texts.map((text, index) => at(50, 700 - index * 14, text)).join('');

const head = row(700, ['Unit', 'Move', 'Note']);
const archer = row(680, ['Archer', '', 'Shoots over one']) + at(355, 666, 'friendly piece');
const knight = row(645, ['Knight', '1-3', 'Jumps']);
const grid =
  [715, 695, 660, 640].map((y) => line(50, y, 500, y)).join('') +
  [50, 200, 350, 500].map((x) => line(x, 640, x, 715)).join('');
const table = '| Unit | Move | Note |\n| Archer |  | Shoots over one friendly piece |\n| Knight | 1-3 | Jumps |';
const west = [
  'Each player takes five pieces and',
  'sets them on the nearest row of',
  'the board, with their faces down.',
];
const east = [
  'The youngest player then rolls and',
  'moves a piece by that many squares',
  'towards the far side of the board.',
];
const column = (x, texts) => texts.map((text, index) => at(x, 700 - index * 14, text));
const prose = [...west, ...east].join('\n');

test.each([
  ['a ruled table', grid + head + archer + knight, table],
  ['a table without lines', head + archer + knight, table],
  [
    'a table between paragraphs',
    at(50, 730, west.join(' ')) + head + archer + knight + at(50, 620, east.join(' ')),
    `${west.join(' ')}\n${table}\n${east.join(' ')}`,
  ],
  [
    'a table drawn column by column',
    [...column(50, ['Roll', '1', '2']), ...column(150, ['Hits', '0', '4'])].join(''),
    '| Roll | Hits |\n| 1 | 0 |\n| 2 | 4 |',
  ],
  ['two columns', [...column(50, west), ...column(320, east)].join(''), prose],
  [
    'two columns drawn across',
    column(50, west)
      .map((text, index) => text + column(320, east)[index])
      .join(''),
    prose,
  ],
  [
    'two columns under a title',
    at(200, 730, 'How the game is played', 18) + [...column(320, east), ...column(50, west)].join(''),
    `How the game is played\n${prose}`,
  ],
  ['a list', row(700, ['1.']) + at(80, 700, 'Roll') + row(686, ['2.']) + at(80, 686, 'Move'), '1. Roll\n2. Move'],
  ['a soft hyphen that shows', 'BT /F3 12 Tf 50 700 Td (Move 1\\0013) Tj ET', 'Move 1-3'],
  ['a split word', lines('Your oppo-', 'nent moves.'), 'Your opponent moves.'],
  ['a split range', lines('Move 1-', '3 squares.'), 'Move 1-3 squares.'],
  [
    'split compounds',
    lines('A hit-point is a hit-', 'point on a six-', 'sided die.'),
    'A hit-point is a hit-point on a six-sided die.',
  ],
  [
    'a footnote mark',
    'BT /F1 12 Tf 50 700 Td (Pay 30) Tj /F1 8 Tf 4 Ts (2) Tj /F1 12 Tf 0 Ts ( gold) Tj ET',
    'Pay 30^2 gold',
  ],
  ['a shadow', at(51.8, 699, 'I will roll 11') + at(50, 700, 'I will roll 11'), 'I will roll 11'],
  ['false bold', at(50, 700, 'Roll 11') + at(50.3, 700, 'Roll 11'), 'Roll 11'],
  ['a highlight', `14 w ${line(50, 704, 82, 704)}${at(50, 700, 'Never')}`, 'Never'],
  ['an underline', at(50, 700, 'Never') + line(50, 698, 82, 698), 'Never'],
  ['Japanese without its font', 'BT /F2 12 Tf 50 700 Td <82a082a2> Tj ET', 'あい'],
])('reads %s', async (_, page, text) => {
  expect(await read(page)).toMatchObject({ text: `${text}\n\n`, pages: 1, pictures: [], notes: [] });
});

test('leaves out struck text, and says so', async () => {
  expect(await read(at(50, 700, 'Move') + at(83, 700, '23 squares') + line(83, 703.5, 89.6, 703.5))).toMatchObject({
    text: 'Move 3 squares\n\n',
    notes: ['Struck-out text on page 1 was left out.'],
  });
});

test('refuses junk, or names its pages when it is only a part', async () => {
  const junk = `BT /F3 12 Tf 50 700 Td (${'\\002'.repeat(30)}) Tj ET`;
  expect(await read(junk)).toMatchObject({ isJunk: true });
  expect(await read(lines(...west), junk)).toMatchObject({ notes: [expect.stringMatching(/page 2 came out as junk/)] });
});

test('marks bitmaps, diagrams and icons, but not backgrounds, logos or borders', async () => {
  const paper = `${image(0, 0, 0, 612, 792)}${image(1, 500, 730, 40, 40)}20 20 572 752 re S `;
  const between = (picture) => paper + at(50, 700, 'Set up so:') + picture + at(50, 500, 'Then roll.');
  const dots = Array.from({ length: 16 }, (_, dot) => `${60 + (dot % 4) * 20} ${560 + (dot >> 2) * 20} 8 8 re f `).join(
    '',
  );
  const icon = paper + at(50, 700, 'Pay 2') + image(2, 84, 698, 11, 11) + at(99, 700, 'to move.');
  expect(
    await read(between(image(2, 50, 550, 200, 120)), between(dots), icon, paper + lines('The end.')),
  ).toMatchObject({
    text: `${'Set up so:\n[picture]\nThen roll.\n\n'.repeat(2)}Pay 2 [picture] to move.\n\nThe end.\n\n`,
    pages: 4,
    pictures: [1, 2, 3],
    notes: [],
  });
});
