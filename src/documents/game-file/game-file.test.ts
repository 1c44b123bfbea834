import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { cleanText, nameKey, oneLine } from '../../game/text.ts';
import { readGameFile, writeGameFile } from './game-file.ts';

const read = (text: string) => readGameFile(Buffer.from(text)).blueprint;

/** Format 1 as it was released. It must open like this in every later release. */
const FORMAT_1 = `piecemind: 1
name: Café
rules: |-
  Step “once”.

  Then stop.
settings:
  previous_move: true
  secret_instructions: false
  open_table: true
  dice: true
  zoom: false
  model: anthropic/claude-opus-5-5
piece_types:
  - name: 007
    description: no
    model: ollama/qwen3-vl:8b
pieces:
  - type: 007
    name: James
    owner: M
    marker: bow tie
    instruction: Be discreet.
`;

const CAFE = {
  name: 'Café',
  rules: 'Step “once”.\n\nThen stop.',
  settings: {
    previousMove: true,
    secretInstructions: false,
    openTable: true,
    dice: true,
    zoom: false,
    model: 'anthropic/claude-opus-5-5',
  },
  pieceTypes: [{ name: '007', description: 'no', model: 'ollama/qwen3-vl:8b' }],
  pieces: [{ type: '007', name: 'James', owner: 'M', marker: 'bow tie', instruction: 'Be discreet.' }],
};

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', false],
  ['windows-1252', false],
])('format 1 reads the same in %s (mark: %s), with CRLF, blank lines and other spellings', (encoding, addBOM) => {
  const untidy = `\n\n${FORMAT_1.replace('piece_types:', '\n  \nPiece Types:').replace('previous_move: true', 'previousMove: Yes')}\n\n`;
  for (const text of [FORMAT_1, `\`\`\`yaml\n${FORMAT_1}\`\`\`\n`, untidy.replaceAll('\n', '\r\n')]) {
    expect(readGameFile(iconv.encode(text, encoding, { addBOM })).blueprint).toEqual(CAFE);
  }
});

test('JSON is accepted, indented with tabs or not at all', () => {
  const game = {
    piecemind: 1,
    name: 'J',
    rules: 'a\n\tb 🐉',
    settings: { dice: true, model: null },
    piece_types: [{ name: 'x', description: 'y' }],
  };
  for (const indent of [0, '\t']) {
    expect(read(JSON.stringify(game, null, indent))).toMatchObject({
      rules: game.rules,
      settings: { dice: true },
      pieceTypes: [{ name: 'x', model: null }],
    });
  }
});

test('any game comes back exactly as it was written', () => {
  const awkward = fc.constantFrom(
    ...[
      '\n',
      '\n\n',
      ' ',
      '  ',
      '\t',
      '#',
      ': ',
      '- ',
      '"',
      "'",
      '|',
      '>',
      '&a',
      '*a',
      '---',
      '...',
      '%',
      '\\',
      'null',
      '~',
      'no',
      '0x1',
      '1e3',
      'é',
      '🐉',
      '\u00a0',
      '\uffff',
    ],
  );
  const text = fc
    .array(fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 12 })
    .map((parts) => cleanText(parts.join('')));
  const [some, name] = [text.filter(Boolean), text.map(oneLine).filter(Boolean)];
  const model = fc.constantFrom(null, 'openai/gpt-6-luna');
  const on = fc.boolean();
  const game = fc.record({
    name,
    rules: text,
    settings: fc.record({ previousMove: on, secretInstructions: on, openTable: on, dice: on, zoom: on, model }),
    pieceTypes: fc.uniqueArray(fc.record({ name, description: some, model }), {
      selector: (type) => nameKey(type.name),
      maxLength: 4,
    }),
    pieces: fc.constant([]),
  });
  fc.assert(
    fc.property(game, (written: any) => {
      const back = readGameFile(writeGameFile(written)).blueprint;
      expect({ ...back, settings: { model: null, ...back.settings } }).toEqual(written);
    }),
    { numRuns: 200 },
  );
});

test('a side with no pieces comes back', () => {
  const game = { ...CAFE, sides: [{ name: 'Red', pieces: [] }], pieces: [] };
  expect(readGameFile(writeGameFile(game)).blueprint).toEqual(game);
});

test('a game at every limit comes back too', () => {
  const pieceTypes = Array.from({ length: 100 }, (_, at) => ({
    name: `type ${at}`,
    description: '🐉\n'.repeat(1999).concat('🐉🐉'),
    model: null,
  }));
  const game = { ...CAFE, rules: 'a\n'.repeat(49_999).concat('ab'), pieceTypes, pieces: [] };
  expect(readGameFile(writeGameFile(game)).blueprint).toEqual(game);
});

test.each([
  ['dice: true', 'dice: maybe', /^Line 11 of the game file, settings → dice: Write true or false/],
  ['description: no', 'descripton: no', /^Line 16 .*piece_types → item 1 → descripton: There is no such field/],
  ['    description: no\n', '', /^Line 15 .*piece_types → item 1 → description: This field is missing/],
  ['name: Café', `name: ${'a'.repeat(81)}`, /^Line 2 .*name: .*the limit is 80/],
  ['description: no', 'description: null', /^Line 16 .*description is empty/],
  ['name: Café', 'name: [a, b]', /^Line 2 .*name: It should be plain text/],
  ['name: Café', 'name: Chess rules: none', /^Line 2 .*not valid YAML.*put quotes/],
  ['zoom: false', 'Dice: false', /^Line 12 .*dice: This field is there twice/],
  ['type: 007', 'type: 008', /^Line 19 .*pieces → item 1 → type: No piece type has this name/],
  [
    'pieces:',
    '  - { name: "007", description: x }\npieces:',
    /^Line 18 .*piece_types → item 2 → name: This name is used twice/,
  ],
  ['piecemind: 1', 'piecemind: 2\nnovelty: x', /^Line 1 .*newer Piecemind/],
  ['marker: bow tie', 'marker: *bow', /^Line 22 .*marker.*quotes/],
])('with %j changed to %j, the mistake is placed', (from, to, message) => {
  expect(() => read(FORMAT_1.replace(from, to))).toThrow(message);
});

test.each([
  ['plain rules', 'Each piece may step once.'],
  ['nothing', ''],
  ['deep nesting', `name: ${'['.repeat(20_000)}`],
  ['a million items', '- a\n'.repeat(1e6)],
  [
    'aliases that multiply',
    Array.from({ length: 12 }, (_, at) => `k${at}: &a${at} [${Array(9).fill(at ? `*a${at - 1}` : 'x')}]`).join('\n'),
  ],
])('a file of %s is refused, not crashed on', (_, text) => {
  expect(() => read(text)).toThrow(expect.objectContaining({ kind: expect.any(String) }));
});

test('several mistakes can be told at once, each with its line', () => {
  const read = (text: string) => () => readGameFile(Buffer.from(`name: G\nrules: R\n${text}`), 20);
  expect(read('colour: red\nsettings:\n  dice: often\n')).toThrow(/^Line 3.*no such field.*\nLine 5.*true or false/);
  expect(read('pieces:\n  - type: ant\n  - type: bee\n')).toThrow(/^Line 4.*No piece type.*\nLine 5.*No piece type/);
});
