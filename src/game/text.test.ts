import { expect, test } from 'vitest';
import { clip, nameKey, optionalText } from './text.ts';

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
