import { expect, test } from 'vitest';
import { readGameFile } from './game-file.ts';

const HEAD = 'name: G\nrules: r\npiece_types:\n  - name: pawn\n    description: d\npieces:\n';
const open = (text: string) => readGameFile(Buffer.from(text));
const read = (text: string) => open(text).blueprint;
const piece = (lines: string) => `${HEAD}  - type: pawn\n    ${lines}\n`;

const ANYWHERE = [
  'sticker #3',
  '#3',
  '#ff0000 dot',
  '!Attack the king',
  '!',
  '&1 sticker',
  '*big* one',
  '@home',
  '%5',
  '`x`',
  '>5 pips',
  '|x|',
  '- dash',
  '007',
  '1.10',
  'no',
  '~5',
  "king's #1",
];
test.each([...ANYWHERE, '[red] dot', '"Go" says #1', "'Tis red", 'Note: red', 'a, b'])('%j is read whole', (marker) => {
  for (const comment of ['', ' # mine', '  ## mine', '\n      #mine']) {
    expect(read(piece(`marker: ${marker}${comment}`)).pieces[0]?.marker).toBe(marker);
  }
});

test.each(ANYWHERE)('%j is read whole inside braces', (marker) => {
  for (const end of [' }', ', count: 2 } #mine', ' # mine\n    }']) {
    expect(read(`${HEAD}  - { type: pawn, marker: ${marker}${end}`).pieces[0]?.marker).toBe(marker);
  }
});

test.each([
  ['Start on space #1.', 'Start on space #1.'],
  ['Start on\n  space #1 or\n  #2.', 'Start on space #1 or #2.'],
  ['\n  1. Roll\n  2. Move', '1. Roll\n2. Move'],
  ['# mine\n\t1. Roll # mine\n\t2. Move', '1. Roll\n2. Move'],
  ['Each turn\n  a) Roll\n  b) Move', 'Each turn\na) Roll\nb) Move'],
  ['\n  - Roll\n    - twice\n\n  - Move', '- Roll\n  - twice\n\n- Move'],
  ['\n  Setup: a coin\n  Goal: row 5', 'Setup: a coin\nGoal: row 5'],
  ['Race to row\n  5. Then rest\n  - if you like.\n\n  Stop.', 'Race to row 5. Then rest - if you like.\nStop.'],
  ['| #mine\n  # Setup\n  \tname: a #1\n  \u00a0b', '# Setup\n\tname: a #1\n\u00a0b'],
  ['>\n  a\n  b', 'a b'],
  ['"a\n  name: #1" #mine', 'a name: #1'],
  ["'a\n\n  \u3000b'", 'a\n\u3000b'],
  ['#mine\n  Go.\n  A. Smith wrote it.', 'Go. A. Smith wrote it.'],
  ['>5', '>5'],
  ['&1 [*1', '&1 [*1'],
  ['!!str 007', '007'],
  ['null', ''],
])('rules typed as %j are %j', (typed, rules) => {
  expect(open(`rules: ${typed}\n#mine\nname: G`)).toMatchObject({ blueprint: { rules }, receipt: '' });
});

test('anchors, aliases and comments on other fields are still YAML', () => {
  const { blueprint, receipt } = open(
    `${HEAD}  - &p { type: pawn, marker: &1 dot #2 }\n  - *p\n  - type: pawn\n    count: 2 #two\n    marker: *1 #same`,
  );
  expect([blueprint.pieces.map(({ marker }) => marker), receipt]).toEqual([['dot #2', 'dot #2', 'dot #2'], '']);
});

test.each([
  ['marker: &dot red', 'red', /^Line 8 .*anchor.*quotes/],
  ['marker: red #later', 'red #later', /^Line 8 .*space after the #/],
])('%j can mean two things, so the receipt says how it was read', (line, marker, receipt) => {
  expect(open(piece(line))).toMatchObject({
    blueprint: { pieces: [{ marker }] },
    receipt: expect.stringMatching(receipt),
  });
});

test.each(['\u00a0\u00a0', '\u00a0 ', '\t', '\u3000', '\u2002\u2002'])('%j is an indent', (indent) => {
  const yaml = piece('instruction: |\n      a\n        b');
  const json = JSON.stringify({ name: 'G', rules: 'a\u00a0b', settings: { dice: true } }, null, 2);
  for (const text of [yaml, json]) expect(read(text.replaceAll('  ', indent))).toEqual(read(text));
  expect(read(yaml.replace(/(?<=[:-]) /g, '\u00a0'))).toEqual(read(yaml));
});

test.each([
  ['{\n“name”: “G”, “rules”: “r”}', /^Line 2 .*curly quotes/],
  ['{"name": "G",\n"rules": “r”}', /^Line 2 .*curly quotes/],
  [`${HEAD}  - { type: pawn, marker: big, red }`, /^Line 7 .*red: Inside \{ \}, a comma/],
  [`${HEAD}  - { type: pawn, marker: big\n      dot #3\n    }`, /^Line 7 .*marker: Put quotes/],
  [piece('marker: red\n      owner: M'), /^Line 8 .*indentation/],
  ['// mine\n{\n"name": "G", "rules": "r"}', /^Line 1 .*Start a comment with/],
  [piece('marker: [red]'), /^Line 8 .*put quotes/],
  ['name: G\nrules:\n  1. Roll\n  # Then\n  2. Move', /^Line 4 .*rules: \|/],
  ['name: G #1\nrules:\n  1. Roll\n  2. Move\ncolour: red', /^Line 5 .*no such field/],
  ['name: G\nrules: r\n---\nname: H', /^Line 3 .*second document/],
])('%j is refused with its cause', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a curly quote and a colon inside a JSON string are text', () => {
  expect(read('{"name": "a”:", "rules": "r"}').name).toBe('a”:');
});
