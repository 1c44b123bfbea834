import { fileURLToPath } from 'node:url';
import { getDocumentProxy } from 'unpdf';
import type { Need } from '../../../game/pages/page.ts';
import { plural } from '../../../game/text.ts';
import { type Failure, hasWords, MOST_TEXT_LENGTH, onPages, type Reading, type Unread } from '../reading.ts';
import { blankImages } from './blank-images.ts';
import { drawingOf } from './drawing.ts';
import { type Page, pageOf } from './page.ts';
import { isJunk, looksJumbled, markSigns, wordJoiner } from './wording.ts';

/** The character maps and fonts of PDF.js, which the build copies. The path is the same from src/ and from dist/. */
const DATA = fileURLToPath(new URL('../../../../dist/pdfjs', import.meta.url));

// PDF.js passes each font on with `transferToFixedLength`, which Node 20 lacks. Without it every page comes out empty.
ArrayBuffer.prototype.transferToFixedLength ??= function (this: ArrayBuffer, length?: number): ArrayBuffer {
  return this.slice(0, length);
};

async function pagesOf(bytes: Uint8Array): Promise<Page[] | 'too-long'> {
  const pdf = await getDocumentProxy(blankImages(bytes), {
    verbosity: 0,
    cMapUrl: `${DATA}/cmaps/`,
    standardFontDataUrl: `${DATA}/standard_fonts/`,
    maxImageSize: 4e6,
  });
  const pages: Page[] = [];
  let letters = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    const drawing = await drawingOf(pdf, number);
    letters += drawing.letters.length;
    if (letters > MOST_TEXT_LENGTH * 1.5) return 'too-long';
    pages.push(pageOf(drawing));
  }
  return pages;
}

export async function readPdf(bytes: Uint8Array): Promise<Reading | Failure> {
  const pages = await pagesOf(bytes);
  if (pages === 'too-long') return pages;
  const repeats = new Map<string, number>();
  for (const { key } of pages.flatMap((page) => page.pictures)) repeats.set(key, (repeats.get(key) ?? 0) + 1);
  const often = Math.max(2, Math.min(4, pages.length / 2));
  const written = pages.map((page) => page.write(({ key }) => (repeats.get(key) ?? 0) >= often));
  const texts = written.map(({ text }) => text);
  const where = (test: (text: string, at: number) => unknown): number[] =>
    texts.flatMap((text, at) => (test(text, at) ? [at + 1] : []));

  const blank = where((text) => !hasWords(text));
  const junk = where((text) => isJunk(text));
  const isAllJunk = junk.length > 0 && texts.filter(isJunk).join('').length > texts.join('').length * 0.8;
  const garbled = where((text) => isJunk(text) || text.split('\n').some((line) => line.length > 20 && isJunk(line)));
  const signs = where((text, at) => !garbled.includes(at + 1) && markSigns(text).includes('\ufffd'));
  const struck = where((_, at) => pages[at]?.struck);
  const partial = where((_, at) => pages[at]?.partial);
  const busy = where((text, at) => written[at]?.isCrowded || looksJumbled(text));
  const notes = [
    partial.length > 0 && `Some text on ${onPages(partial)} could not be read. Type any missing rule again.`,
    blank.length > 0 && `${plural(blank.length, 'page')} had no text, and may be scanned.`,
    garbled.length > 0 && `Text on ${onPages(garbled)} came out as junk. Type any rule there again.`,
    signs.length > 0 &&
      `Symbols on ${onPages(signs)} could not be read, and are marked \ufffd. Put what they mean into words.`,
    struck.length > 0 && `Struck-out text on ${onPages(struck)} was left out.`,
    busy.length > 0 && `The layout of ${onPages(busy)} is busy, so check its tables and headings.`,
  ].filter((note) => note !== false);

  const join = wordJoiner(texts.join('\n\n'));
  const mended = texts.map((text) => markSigns(join(text)));
  const needs: [Need, number[]][] = [
    ['scan', blank],
    ['junk', isAllJunk ? where(() => true) : [...garbled, ...signs, ...partial]],
    ['picture', where((_, at) => written[at]?.pictures)],
    ['layout', busy],
  ];
  const partOf = (offline: string, number: number): Unread => {
    const [need = 'none'] = needs.find(([, numbers]) => numbers.includes(number)) ?? [];
    return { kind: 'page', number, need, offline: isAllJunk ? '' : offline, around: '' };
  };
  return {
    text: mended.map((text) => text && `${text}\n\n`).join(''),
    parts: mended.flatMap((text, at) => [partOf(text, at + 1), '\n\n']),
    isJunk: isAllJunk,
    pages: pages.length,
    pictures: written.flatMap(({ pictures }, at) => Array<number>(pictures).fill(at + 1)),
    notes,
  };
}
