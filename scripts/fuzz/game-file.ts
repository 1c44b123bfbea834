import assert from 'node:assert/strict';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { readGameFile, writeGameFile } from '../../src/documents/game-file/game-file.ts';
import { UserError } from '../../src/game/errors.ts';
import { cleanName, cleanText, oneLine } from '../../src/game/text.ts';
import { type Checks, jumble, sentence } from './text.ts';

const SIGNS = ['a', 'word ', ' #1', '# ', ': ', '- ', '&a ', '*a', '!', '!!str ', '@', '%', '---', 'null', '~', '007'];
const text = jumble([...SIGNS, 'name: ', '\n1. ', '\n  '], 12).map(cleanText);
const game = fc.record({ name: text.map(cleanName).filter(Boolean), rules: text, description: text.filter(Boolean) });
const read = (file: string | Buffer) => readGameFile(Buffer.from(file));

function assertHolds(file: string | Buffer, name: string, rules: string, description: string): void {
  const { blueprint, receipt } = read(file);
  assert.deepEqual(
    [blueprint.name, blueprint.rules, blueprint.pieceTypes[0]?.description, receipt],
    [name, rules, description, ''],
  );
}

export const checks: Checks = {
  'an export reads back whole': fc.property(game, ({ name, rules, description }) => {
    const pieceTypes = [{ name, description, model: null }];
    assertHolds(writeGameFile({ name, rules, settings: {}, pieceTypes, pieces: [] }), name, rules, description);
  }),
  'JSON, and YAML in any style, read back whole': fc.property(
    game,
    fc.constantFrom('PLAIN', 'QUOTE_DOUBLE', 'QUOTE_SINGLE'),
    fc.constantFrom('any', 'flow'),
    ({ name, rules, description }, defaultStringType, collectionStyle) => {
      const data = { name, rules, piece_types: [{ name, description }] };
      assertHolds(JSON.stringify(data, null, 2), name, rules, description);
      // Inside braces, lines can be told apart only by blank ones, which no person types.
      if (collectionStyle === 'flow' && `${rules}${description}`.includes('\n')) return;
      assertHolds(stringify(data, { defaultStringType, collectionStyle, lineWidth: 0 }), name, rules, description);
    },
  ),
  'wrapped prose is one line': fc.property(
    fc.array(sentence(['go', 'row 5', '#2', "it's", 'a-b,']), { minLength: 1 }),
    (rows) => {
      assert.equal(read(`name: G\nrules: ${rows.join('\n  ')} # mine`).blueprint.rules, rows.join(' '));
    },
  ),
  'a typed line is read whole, or the person is told': fc.property(
    text
      .map(oneLine)
      .filter((line) => !/#+(\s|$)|^["']|^!!str|^(~|null)( #|$)|^[|>][-+\d]*( #|$)|^&\S+ ["'|>]/.test(line)),
    fc.constantFrom('name: G\nrules: @', '{ name: G,\n  rules: @ }'),
    (line, form) => {
      fc.pre(form.startsWith('name') || !/[,\]}]/.test(line));
      try {
        const { blueprint, receipt } = read(form.replace('@', () => line));
        if (!receipt.includes('anchor')) assert.equal(blueprint.rules, line);
      } catch (error) {
        if (!(error instanceof UserError && /^Line 2 /.test(error.message))) throw error;
      }
    },
  ),
  'any file is read, or refused at a line that it has': fc.property(
    jumble([...SIGNS, '\nname: ', '\nrules: ', '\npiece_types:', '\n  - name: ', '\n    description: ', '\n  ']),
    (file) => {
      try {
        assert.ok(read(file).blueprint.name);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        assert.ok(Number(/^Line (\d+)/.exec(error.message)?.[1] ?? 1) <= file.split(/\r\n?|\n/).length);
      }
    },
  ),
};
