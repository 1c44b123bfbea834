import { expect, test } from 'vitest';
import { directionOf } from './direction.ts';

test.each([
  ['A1 إلى A2 ثم أتوقف.', 'rtl'],
  ['B2 אל C3', 'rtl'],
  ['Rook تتحرك إلى الأمام', 'rtl'],
  ['فيل steps to the gate', 'ltr'],
  ['e2 to e4', 'ltr'],
  ['', 'ltr'],
  ['a b تحرك', 'rtl'],
  ['hello שלום', 'rtl'],
  ['ܫܠܡܐ', 'rtl'],
])('%j runs %s', (text, direction) => expect(directionOf(text)).toBe(direction));

test('only the start of a long text counts', () => {
  expect(directionOf('go '.repeat(700) + 'שלום '.repeat(900))).toBe('ltr');
});
