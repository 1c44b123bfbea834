import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SETTING_NAMES } from './config.ts';
import { parseEnvFile, withSetting } from './env-file.ts';

const PASSWORD = 'PIECEMIND_HOST_PASSWORD';

function read(text: string, known = SETTING_NAMES) {
  const { entries, remarks } = parseEnvFile(text, known);
  return {
    values: Object.fromEntries(entries.map(({ name, value }) => [name, value])),
    remarks: remarks.map(({ line, text }) => `${line} ${text}`),
  };
}

test.each([
  ['#1boardgamer', '#1boardgamer'],
  ['a#b', 'a#b'],
  ['a#b # mine', 'a#b'],
  ['a\t# mine', 'a'],
  [' # none yet', ''],
  ['"a #b" # "mine"', 'a #b'],
  ["'it's'", "it's"],
  ['`a "b"`#mine', 'a "b"'],
  ['“a b”', 'a b'],
  ['"say \\"go\\""', 'say "go"'],
  ['"up\\north"', 'up\\north'],
  ['pa$$word=:', 'pa$$word=:'],
  ['"one\ntwo=\n# three"', 'one\ntwo=\n# three'],
])('the password typed as %j is %j', (typed, value) => {
  expect(read(`${PASSWORD}=${typed}\nPORT=1`)).toEqual({ values: { [PASSWORD]: value, PORT: '1' }, remarks: [] });
});

test.each([
  'PORT: 80',
  'port = 80',
  'export PORT=80',
  'SET "PORT=80"',
  '$env:PORT = "80"',
  '  - PORT=80',
  '\u200bPORT＝80',
])('%j sets the port', (line) => expect(read(line)).toEqual({ values: { PORT: '80' }, remarks: [] }));

test('a backslash and an n end a line in a list, and not in a path', () => {
  expect(read('PIECEMIND_DATA_DIR="C:\\new\\data\\"\r\nDISCORD_GUILDS="1\\n2"').values).toEqual({
    PIECEMIND_DATA_DIR: 'C:\\new\\data\\',
    DISCORD_GUILDS: '1\n2',
  });
});

test.each([
  ['PIECEMIND_DAILY_BUDGET=hush', /^2 .*nearest is PIECEMIND_DAILY_BUDGET_USD/],
  ['DISCORD_BOT_TOKEN=hush', /^2 .*nearest is DISCORD_TOKEN/],
  ['PASSWORD: hush', /^2 .*nearest is PIECEMIND_HOST_PASSWORD/],
  ['ANTROPIC-API-KEY=hush', /^2 .*nearest is ANTHROPIC_API_KEY/],
  ['DISCORD_TOKEN hush', /^2 .*write it as DISCORD_TOKEN=value/],
  ['sk-hush', /^2 .*write it as NAME=value/],
  ['hush==', /^2 .*no setting has that name\.$/],
  [`${PASSWORD} = #hush`, /^2 .*put it in quotes/],
  [`${PASSWORD}="hush" hush`, /^2 .*after its closing quote/],
  [`${PASSWORD}="hush\nHOST=a"`, /^2 .*never closes it/],
  [`${PASSWORD}=hush\n${PASSWORD}=`, /^3 .*line 2 is not used/],
])('%j is named by its line, without its value', (typed, remark) => {
  const { remarks, values } = read(`# mine\n${typed}\nPORT=1`);
  expect([remarks, values.PORT]).toEqual([[expect.stringMatching(remark)], '1']);
  expect(remarks.join()).not.toMatch(/hush/i);
});

test('a known name may have a part that varies', () => {
  expect(read('A_KNIGHT_TOKEN=1\nA_TOKEN=2', ['A_<NAME>_TOKEN']).remarks).toEqual([expect.stringMatching(/^2 /)]);
});

test('whatever is written reads back the same, and the rest of the file is kept', () => {
  const value = fc.string({ unit: fc.constantFrom(...'an1 #"\'\\$=:“é🎲'), maxLength: 12 });
  const line = fc.oneof(
    fc.constantFrom('', '# mine', 'stray words', 'OTHER="one\ntwo"', 'export discord_token: old'),
    fc.tuple(fc.constantFrom('HOST', 'PORT', 'DISCORD_TOKEN'), value).map((parts) => parts.join('=')),
  );
  fc.assert(
    fc.property(fc.array(line), value, (lines, token) => {
      // The first setting ends any quote that is left open above it.
      const before = lines.map((each) => `${each}\nNO_PROXY=\n`).join('');
      const after = withSetting(before, 'DISCORD_TOKEN', token, SETTING_NAMES);
      expect(read(after).values).toEqual({ ...read(before).values, DISCORD_TOKEN: token });
      const others = (text: string) => text.split('\n').filter((each) => !/discord_token/i.test(each));
      expect(others(after)).toEqual(others(before));
    }),
    { numRuns: 500 },
  );
});

test('a value of several lines is replaced whole, and one that no quotes can hold is refused', () => {
  expect(withSetting('HOST="a\nb"\n# mine', 'HOST', 'c', SETTING_NAMES)).toBe('HOST=c\n# mine\n');
  expect(() => withSetting('', PASSWORD, '\'#"#`#', SETTING_NAMES)).toThrow('cannot be written');
});
