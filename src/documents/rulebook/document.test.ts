import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { pdfOf } from '../../../test/support/documents.ts';
import { drawPdf, extractText } from './document.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

/** Each triangle is painted over the one before, which takes minutes and next to no memory. */
const ENDLESS = Buffer.from('0 0 m 1224 1 l 1 1584 l f '.repeat(50_000));

test('reading is given up after a minute', async () => {
  const reading = extractText({ kind: 'pdf', bytes: pdfOf([['Step.']]) });
  while (vi.getTimerCount() === 0) await new Promise(setImmediate);
  vi.advanceTimersByTime(60_000);
  expect(await reading).toBe('too-heavy');
});

test('drawing is given up after a minute, with the pages so far kept, and the next file is read', async () => {
  const bytes = pdfOf([['Step.'], ENDLESS, ['Hop.']]);
  const drawn: number[] = [];
  const drawing = drawPdf({ kind: 'draw', bytes, numbers: [3, 1, 2], edge: 1568 }, ({ number }) => {
    drawn.push(number);
    vi.advanceTimersByTime(30_000);
  });
  const next = extractText({ kind: 'pdf', bytes: pdfOf([['Skip.']]) });
  expect([await drawing, drawn]).toEqual(['too-heavy', [3, 1]]);
  expect(await next).toMatchObject({ text: expect.stringContaining('Skip.') });
  expect(vi.getTimerCount()).toBe(0);
});

test('a page that cannot be drawn costs no other page', async () => {
  const twoPages = pdfOf([['Step.'], ['Hop.']]).toString('latin1');
  const bytes = Buffer.from(twoPages.replace('[0 0 612 792]', '[0 0 1 99999]'), 'latin1');
  const drawn: number[] = [];
  await drawPdf({ kind: 'draw', bytes, numbers: [1, 2], edge: 1568 }, ({ number }) => drawn.push(number));
  expect(drawn).toEqual([2]);
});
