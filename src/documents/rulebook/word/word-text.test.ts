import { expect, test } from 'vitest';
import { paragraph } from '../../../../test/support/documents.ts';
import { strictWordOf, zipOf } from '../../../../test/support/office.ts';
import { readRulesFile } from '../../../../test/support/rules-file.ts';
import { readZipped } from '../zipped.ts';

const read = (body, parts?): any => readZipped(strictWordOf(body, parts));
const set = (name, value) => `<w:${name} w:val="${value}"/>`;
const run = (text, look = '') => `<w:r><w:rPr>${look}</w:rPr><w:t>${text}</w:t></w:r>`;
const raw = (xml) => `<w:r>${xml}</w:r>`;
const p = (...runs) => `<w:p>${runs.join('')}</w:p>`;
const style = (id, xml) => `<w:style w:styleId="${id}">${xml}</w:style>`;

test('what is struck, hidden or deleted is left out, however it was set, and the person is told', () => {
  const styles = style('Old', '<w:rPr><w:strike/></w:rPr>') + style('Older', set('basedOn', 'Old'));
  const body = [
    p(run('Move '), run(2, '<w:dstrike/>'), run(4, set('rStyle', 'Older')), run(5, '<w:vanish/>'), run(3)),
    p(
      `<w:pPr>${set('pStyle', 'Older')}</w:pPr>`,
      run('Gone'),
      run('Kept', set('strike', 0)),
      run('!', set('rStyle', 'Old')),
    ),
    p('<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>', run('Roll '), `<w:moveFrom>${run('twice')}</w:moveFrom>`),
    p(`<w:ins>${run('once')}</w:ins>`),
  ];
  expect(read(body.join(''), { styles })).toMatchObject({
    text: 'Move 3\n\nKept!\n\nRoll once',
    notes: ['Struck-out text was left out.', 'Hidden text was left out.', 'Tracked changes were read as if accepted.'],
  });
});

test('numbers are those that Word shows', () => {
  const level = (at, format, text, more = '') =>
    `<w:lvl w:ilvl="${at}">${set('start', 1)}${set('numFmt', format)}${set('lvlText', text)}${more}</w:lvl>`;
  const levels =
    level(0, 'upperRoman', '%1.') +
    level(1, 'lowerLetter', '(%2)', set('lvlRestart', 0)) +
    level(2, 'decimal', '%1.%2.%3', '<w:isLgl/>');
  const numbering = `<w:abstractNum w:abstractNumId="0">${set('styleLink', 'L')}${levels}</w:abstractNum>
    <w:abstractNum w:abstractNumId="1">${set('numStyleLink', 'L')}</w:abstractNum>
    <w:num w:numId="1">${set('abstractNumId', 1)}</w:num>
    <w:num w:numId="2">${set('abstractNumId', 0)}<w:lvlOverride w:ilvl="0">${set('startOverride', 9)}</w:lvlOverride></w:num>`;
  const styles = style('Head', `<w:pPr><w:numPr>${set('numId', 1)}</w:numPr></w:pPr>`);
  const item = (list, depth) => paragraph('x', `<w:numPr>${set('ilvl', depth)}${set('numId', list)}</w:numPr>`);
  const heading = paragraph('H', set('pStyle', 'Head'));
  const body = [heading, item(1, 1), item(0, 0), heading, item(1, 1), item(1, 2), item(2, 0), item(2, 0)];
  expect(read(body.join(''), { numbering, styles }).text).toBe(
    'I. H\n  (a) x\n\nx\n\nII. H\n  (b) x\n    2.2.1 x\nIX. x\nX. x',
  );
});

test('merged, skipped and nested cells keep their columns', () => {
  const cell = (text, more = '') => `<w:tc><w:tcPr>${more}</w:tcPr>${paragraph(text)}</w:tc>`;
  const rows = [
    cell('a', set('gridSpan', 2) + set('vMerge', 'restart')) + cell('b|c'),
    `${cell('', `${set('gridSpan', 2)}<w:vMerge/>`)}<w:tc><w:tbl><w:tr>${cell(1)}${cell(2)}</w:tr></w:tbl></w:tc>`,
    `<w:trPr><w:del/></w:trPr>${cell('old')}`,
    `<w:trPr>${set('gridBefore', 2)}</w:trPr>${cell(9)}`,
  ];
  expect(read(`<w:tbl>${rows.map((row) => `<w:tr>${row}</w:tr>`).join('')}</w:tbl>`).text).toBe(
    '| a | a | b\\|c |\n| a | a | (1; 2) |\n|  |  | 9 |',
  );
});

const up = set('vertAlign', 'superscript');
const field = (type) => raw(`<w:fldChar w:fldCharType="${type}"/>`);
const math = (name, text) => `<m:${name}><m:r><m:t>${text}</m:t></m:r></m:${name}>`;
const box = `<w:txbxContent>${paragraph('Box')}</w:txbxContent>`;

test.each([
  ['2^(n+1) on the 2nd', [run(2), run('n', up), run('+1', up), run(' on the 2'), run('nd', up)]],
  ['((a+b)/2)', [`<m:oMath><m:f>${math('num', 'a+b')}${math('den', 2)}</m:f></m:oMath>`]],
  [
    '1-3\tgo\non',
    [
      run(1),
      raw('<w:noBreakHyphen/>'),
      run(3),
      raw('<w:tab/>'),
      run('g\u00ado'),
      raw('<w:br w:type="column"/>'),
      run('on'),
    ],
  ],
  ['≥♠', [raw('<w:sym w:font="Symbol" w:char="F0B3"/>'), run('\uf0aa', '<w:rFonts w:ascii="Symbol"/>')]],
  [
    '4',
    [field('begin'), raw('<w:instrText>REF a</w:instrText>'), run('code'), field('separate'), run(4), field('end')],
  ],
  ['5', [run(5), `<m:oMath><m:f><m:fPr><m:ctrlPr><w:del/></m:ctrlPr></m:fPr><m:num/><m:den/></m:f></m:oMath>`]],
  ['Pick', [`<w:sdt><w:sdtPr/><w:sdtContent>${run('Pick')}</w:sdtContent></w:sdt>`]],
  [
    'Box',
    [
      raw(
        `<mc:AlternateContent><mc:Choice><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent>`,
      ),
    ],
  ],
  ['6[note 1]\n\n[note 1] Or 7.', [run(6), raw('<w:footnoteReference w:id="2"/>')]],
])('%j survives as text', (right, runs) => {
  const footnotes = `<w:footnote w:id="2">${paragraph('Or 7.')}</w:footnote>`;
  expect(read(p(...runs), { footnotes }).text).toBe(right);
});

test('pictures are marked, and counted with their pages', async () => {
  const picture = raw('<w:drawing><wp:docPr descr="The board"/><a:blip/></w:drawing>');
  const body = p(run('See '), raw('<w:lastRenderedPageBreak/>'), picture, run('Old', '<w:strike/>'));
  const { rules, receipt } = await readRulesFile(strictWordOf(body));
  expect(rules).toBe('See [picture: The board]');
  expect(receipt).toMatch(/from 2 pages\. 1 picture \(page 2\).* Struck-out text was left out\.$/);
});

test.each([
  [{ 'xl/workbook.xml': '' }, 'spreadsheet'],
  [{ 'ppt/presentation.xml': '' }, 'slides'],
  [{ 'Index/Document.iwa': '' }, 'apple'],
  [{ mimetype: 'application/epub+zip' }, 'e-book'],
  [{ 'META-INF/manifest.xml': '<manifest:encryption-data/>', 'content.xml': 'x' }, 'locked'],
])('a zip of %j is refused as %s', (files, cause) => {
  expect(readZipped(zipOf(files))).toBe(cause);
});

test('a document that stops half way does not pass for a short one', async () => {
  const file = zipOf({ 'word/document.xml': `<w:document><w:body>${paragraph('Half')}` });
  await expect(readRulesFile(file)).rejects.toThrow(/damaged/);
});
