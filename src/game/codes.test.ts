import { expect, test } from 'vitest';
import { newCode, normaliseCode } from './codes.ts';

test('a code is five letters that cannot spell a word or be misread', () => {
  for (let count = 0; count < 500; count++) expect(newCode()).toMatch(/^(?:(?![AEIOUYLQV])[A-Z]){5}$/);
});

test('a code is accepted in any case and with stray spaces', () => {
  expect(normaliseCode(' bc df\u00a0g\n')).toBe('BCDFG');
});
