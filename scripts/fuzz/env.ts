import assert from 'node:assert/strict';
import fc from 'fast-check';
import { UserError } from '../../src/game/errors.ts';
import { parseEnvFile, withSetting } from '../../src/host/env-file.ts';
import { type Checks, jumble } from './text.ts';

const KNOWN = ['HOST', 'PORT', 'DISCORD_TOKEN', 'PIECEMIND_HOST_PASSWORD'];
const name = fc.constantFrom(...KNOWN);
const value = jumble(['hush', '=', '$', '\\n', '\\"', ' #', '1'], 8);
const file = jumble([...KNOWN.map((each) => `\n${each}=`), '\nOTHER=', '\nexport ', '\n# ', 'hush', '="', '\\n', ': ']);

function valuesOf(text: string): Record<string, string> {
  const { entries } = parseEnvFile(text, KNOWN);
  return Object.fromEntries(entries.filter(({ name }) => KNOWN.includes(name)).map(({ name, value }) => [name, value]));
}

export const checks: Checks = {
  'a value reads back however its line is typed': fc.property(
    name,
    fc.stringMatching(/^[\w#$=:/+@!.\\-]{1,12}$/),
    fc.constantFrom('N=V', 'export N=V', 'N=V # mine', "N = 'V'", 'set "N=V"', 'N: “V” # mine', '\u00a0N=V\u00a0'),
    (name, value, form) => {
      const line = form.replace(/[NV]/g, (letter) => (letter === 'N' ? name : value));
      assert.deepEqual(valuesOf(line), { [name]: value });
    },
  ),
  'every line is used, is a comment or has a remark, and no remark holds a value': fc.property(file, (text) => {
    const { entries, remarks } = parseEnvFile(text, KNOWN);
    for (const [index, typed] of text.split(/\r\n?|\n/).entries()) {
      const used = entries.some(({ line, lastLine }) => line <= index + 1 && index < lastLine);
      assert.ok(used || /^[\s\p{Cf}]*(#|$)/u.test(typed) || remarks.some(({ line }) => line === index + 1));
    }
    assert.ok(remarks.every(({ text }) => !/hush/i.test(text)));
  }),
  'nothing above a setting can swallow it': fc.property(file, name, (text, name) => {
    assert.equal(valuesOf(`${text}\n${name}="last"`)[name], 'last');
  }),
  'what is written reads back, and other settings stay': fc.property(file, name, value, (text, name, value) => {
    try {
      assert.deepEqual(valuesOf(withSetting(text, name, value, KNOWN)), { ...valuesOf(text), [name]: value });
    } catch (error) {
      if (!(error instanceof UserError && /['"`’”\r\n]/.test(value))) throw error;
    }
  }),
};
