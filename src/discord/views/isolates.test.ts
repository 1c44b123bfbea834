import { expect, test } from 'vitest';
import { escapeText, fit, fitEnds, paginate, weigh } from './markdown.ts';

const MOVE = 'A1 إلى A2 ثم أتوقف.';
const rightToLeft = (text: string) => `\u2067${text}\u2069`;

test('English that begins with a Hebrew name stays left to right, and a label does not count', () => {
  expect(escapeText('דוד goes to the gate')).toBe('\u2066דוד goes to the gate\u2069');
  expect(escapeText('Ruling by Ben: A1 إلى A2')).toBe(`Ruling by Ben: ${rightToLeft('A1 إلى A2')}`);
});

test('text that is cut or paged keeps its direction on every line, and still fits', () => {
  const long = escapeText(`${MOVE.repeat(30)}\n${MOVE.repeat(30)}`);
  for (const part of [fit(long, 500), fitEnds(long, 500), ...paginate(long, 500)]) {
    expect(weigh(part)).toBeLessThanOrEqual(500);
    for (const line of part.split('\n').filter(Boolean)) expect(line).toMatch(/^\u2067[^\u2067\u2069]*\u2069$/);
  }
});
