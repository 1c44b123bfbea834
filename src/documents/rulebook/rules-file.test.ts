import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { numbered, paragraph, pdfOf, wordOf } from '../../../test/support/documents.ts';
import { PHOTO } from '../../../test/support/photos.ts';
import { readRulesFile } from '../../../test/support/rules-file.ts';

test('Markdown is kept as it is, without the blank lines around it', async () => {
  expect(await readRulesFile(Buffer.from('\r\n\r\n# Rules\r\n\r\n* Step *once*.\r\n\r\n'))).toEqual({
    rules: '# Rules\n\n* Step *once*.',
    receipt: 'Read 23 characters of rules.',
  });
});

test('a guessed encoding is owned up to, with some of the words', async () => {
  const { receipt } = await readRulesFile(iconv.encode('Meet at the café.', 'windows-1252'));
  expect(receipt).toMatch(/read as windows-1252: "Meet at the café\.".*save it as UTF-8/);
});

test('a PDF is read page by page, and pages with no text are counted', async () => {
  expect(await readRulesFile(pdfOf([['Règles', 'Step once.'], [], ['First home wins.']]))).toEqual({
    rules: 'Règles\nStep once.\n\nFirst home wins.',
    receipt: 'Read 35 characters of rules from 3 pages. 1 page had no text, and may be scanned.',
  });
});

test('a Word file keeps its numbering, line breaks and tables, and drops what was deleted', async () => {
  const row = (...cells) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join('')}</w:tr>`;
  const body = [
    paragraph('Cats &amp; dogs</w:t><w:br/><w:t>for &lt;5 players'),
    '<w:p><w:del><w:r><w:delText>An old rule.</w:delText></w:r></w:del></w:p>',
    numbered('Step.'),
    numbered('See rule 1.'),
    `<w:tbl>${row('Cat', '2')}${row('Dog', '3')}</w:tbl>`,
  ];
  expect((await readRulesFile(wordOf(body.join('')))).rules).toBe(
    'Cats & dogs\nfor <5 players\n\n1. Step.\n2. See rule 1.\n\n| Cat | 2 |\n| Dog | 3 |',
  );
});

const LOCK = `/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <${'ab'.repeat(32)}> /U <${'cd'.repeat(32)}> >>`;

test.each([
  ['a scan', () => pdfOf([[], []]), /no text in it; it may be a scan/],
  ['a locked PDF', () => pdfOf([['Secret']], LOCK), /protected by a password/],
  ['a cut-off PDF', () => pdfOf([['Rules']]).subarray(0, 90), /damaged/],
  ['some other zip', () => Buffer.from(zipSync({ 'rules.txt': strToU8('Step.') })), /zip of other files/],
  ['an old Word file', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save it as \.docx/],
  ['Rich Text', () => Buffer.from('{\\rtf1 Rules}'), /Save it as \.docx/],
  ['a photo', () => PHOTO.bytes, /not text, Markdown, PDF, Word/],
  ['an empty file', () => Buffer.from(' \r\n'), /no text in it/],
  ['one character too many', () => Buffer.alloc(100_001, 'a'), /100,001 characters and the limit is 100,000/],
  ['a huge text', () => Buffer.alloc(1e6, 'é'), /limit of 100,000 characters/],
  ['a long Word file', () => wordOf(paragraph('word '.repeat(50_000))), /limit of 100,000 characters/],
  ['a small file that unpacks to millions of tags', () => wordOf('<w:p/>'.repeat(5e6)), /too much time or memory/],
  ['a file over 20 MB', () => Buffer.alloc(20 * 1024 * 1024 + 1), /limit of 20 MB/],
])('%s is refused with its reason', async (_, bytes, reason) => {
  await expect(readRulesFile(bytes())).rejects.toThrow(reason);
});
