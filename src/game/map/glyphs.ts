// Digits and a few letters as strokes, because the machine may have no fonts.

/** The SVG path of each character, in a box 20 wide and 30 high. */
const STROKES: Record<string, string> = {
  0: 'M10 0C-2 0 -2 30 10 30C22 30 22 0 10 0Z',
  1: 'M4 6L12 0V30',
  2: 'M2 6C6 -4 22 0 16 12L2 30H19',
  3: 'M2 3C18 -6 24 13 8 14C26 14 20 37 1 27',
  4: 'M15 30V0L0 21H20',
  5: 'M18 0H4L3 13C24 6 24 38 1 28',
  6: 'M16 1C6 -2 1 8 1 19C1 34 19 33 19 21C19 9 4 10 1 19',
  7: 'M1 0H19L7 30',
  8: 'M10 14C-1 12 1 0 10 0C19 0 21 12 10 14C-3 16 -1 30 10 30C21 30 23 16 10 14Z',
  9: 'M4 29C14 32 19 22 19 11C19 -4 1 -3 1 9C1 21 16 20 19 11',
  A: 'M0 30L10 0L20 30M4 20H16',
  B: 'M2 0V30H11C22 30 22 14 11 14H2H10C20 14 20 0 10 0Z',
  C: 'M20 4C-5 -12 -5 42 20 26',
  D: 'M2 0V30H7C24 30 24 0 7 0Z',
  E: 'M18 0H2V30H18M2 15H15',
  F: 'M18 0H2V30M2 15H15',
};

const ADVANCE = 26;

/** An SVG group, centred on a place. */
export function drawGlyphs(text: string, { x, y }: { x: number; y: number }, height: number, colour: string): string {
  const left = (ADVANCE - 20 - text.length * ADVANCE) / 2;
  const strokes = [...text].map(
    (glyph, index) => `<path d="${STROKES[glyph]}" transform="translate(${left + index * ADVANCE} -15)"/>`,
  );
  return `<g transform="translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${(height / 30).toFixed(3)})" fill="none" stroke="${colour}" stroke-width="5.2" stroke-linecap="round" stroke-linejoin="round">${strokes.join('')}</g>`;
}
