import { expect, test } from 'vitest';
import { newCode, normaliseCode } from './codes.ts';
import { namePieces } from './pieces.ts';
import { clip, nameKey, optionalText } from './text.ts';

test('a code is five letters that cannot spell a word or be misread', () => {
  for (let count = 0; count < 500; count++) expect(newCode()).toMatch(/^(?:(?![AEIOUYLQV])[A-Z]){5}$/);
});

test('a code is accepted in any case and with stray spaces', () => {
  expect(normaliseCode(' bc df\u00a0g\n')).toBe('BCDFG');
});

test.each([
  [1, [], ['scout']],
  [2, [], ['scout 1', 'scout 2']],
  [1, ['Scout'], ['scout 2']],
  [2, ['scout 1', 'SCOUT 7', 'scout master'], ['scout 8', 'scout 9']],
])('%i scouts beside %j are %j', (count, taken, names) => {
  expect(namePieces('scout', count, taken)).toEqual(names);
});

test('names are the same in any case or form', () => {
  expect(nameKey('Straße  E\u0301')).toBe(nameKey('STRASSE É'));
});

test('limits count characters, and refuse rather than cut', () => {
  expect(optionalText('pieceName', '🐉'.repeat(80))).toHaveLength(160);
  expect(() => optionalText('pieceName', 'a'.repeat(81))).toThrow('81 characters and the limit is 80');
});

test('clipping never splits an emoji', () => {
  expect(clip(`${'a'.repeat(98)}🐉🐉`, 100)).toBe(`${'a'.repeat(98)}…`);
});
