// Follows a page's drawing steps. PDF.js's own text drops soft hyphens, and knows neither lines nor where each letter is.
import { getResolvedPDFJS } from 'unpdf';
import type { PDFDocumentProxy } from 'unpdf/pdfjs';
import { area, type Box, holds, intersection, type Matrix, place, placeBox, touches } from './geometry.ts';
import { type Shape, shapeOf } from './shapes.ts';

/** A letter's box is on the page as turned so that the letter reads from left to right. */
export interface Letter extends Box {
  text: string;
  base: number;
  size: number;
  /** Degrees clockwise. */
  turn: number;
}

export interface Drawing {
  page: Box;
  letters: Letter[];
  shapes: Shape[];
  /** Whether PDF.js stopped part of the way through the page. It reports no error when it does. */
  partial: boolean;
}

interface Font {
  name?: string;
  fontMatrix?: number[];
  vertical?: boolean;
  isType3Font?: boolean;
}

type Glyph = number | { unicode: string; width: number; isSpace: boolean; vmetric?: number[] };

const { OPS, Util } = await getResolvedPDFJS();

const multiply = Util.transform as (outer: Matrix, inner: Matrix) => Matrix;
const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const shift = (matrix: Matrix, x: number, y: number): Matrix => multiply(matrix, [1, 0, 0, 1, x, y]);

export async function drawingOf(pdf: PDFDocumentProxy, number: number): Promise<Drawing> {
  const source = await pdf.getPage(number);
  const view = source.getViewport({ scale: 1 });
  const layers = await pdf.getOptionalContentConfig();
  const { fnArray, argsArray } = await source.getOperatorList();
  const page = { left: 0, top: 0, right: view.width, bottom: view.height };
  const letters: Letter[] = [];
  const shapes: Shape[] = [];
  const first = {
    matrix: view.transform as Matrix,
    clip: page,
    font: {} as Font,
    size: 0,
    letterGap: 0,
    wordGap: 0,
    stretch: 1,
    leading: 0,
    rise: 0,
    white: false,
    thickness: 1,
  };
  let state = { ...first };
  const saved: (typeof state)[] = [];
  const hidden: boolean[] = [];
  const masks: boolean[] = [];
  let [line, pen, clipping, written] = [IDENTITY, IDENTITY, false, 0];

  const shown = (): boolean => !hidden.includes(true) && !masks.includes(true);
  const newLine = (matrix: Matrix): void => {
    line = pen = matrix;
  };
  const setFont = async ([id, size]: [string, number]): Promise<void> => {
    state.font = (await new Promise<Font | null>((resolve) => source.commonObjs.get(id, resolve))) ?? {};
    state.size = size;
  };
  const draw = (shape: Shape): void => {
    if (shown() && touches(shape, state.clip)) shapes.push({ ...shape, ...intersection(shape, state.clip) });
  };
  const write = (glyph: Glyph): void => {
    const { font, size, stretch } = state;
    const advance = (by: number): Matrix => (font.vertical ? shift(pen, 0, -by) : shift(pen, by * stretch, 0));
    if (typeof glyph === 'number') {
      pen = advance(((font.vertical ? glyph : -glyph) * size) / 1000);
      return;
    }
    written += glyph.unicode.length;
    const unit = font.fontMatrix?.[0] ?? 0.001;
    const wide = (font.vertical ? -(glyph.vmetric?.[0] ?? -1000) : glyph.width) * unit * size;
    const m = multiply(state.matrix, pen);
    const [dx, dy] = font.vertical ? [-m[2], -m[3]] : [m[0] * stretch, m[1] * stretch];
    const angle = Math.atan2(dy * Math.sign(size), dx * Math.sign(size));
    const turn = (Math.round((angle * 180) / Math.PI / 15) * 15 + 360) % 360;
    const [x, y] = place(m, 0, state.rise);
    const [cos, sin] = [Math.cos((turn * Math.PI) / 180), Math.sin((turn * Math.PI) / 180)];
    const [left, base] = [x * cos + y * sin, y * cos - x * sin];
    const long = Math.abs(wide) * Math.hypot(dx, dy);
    let tall = Math.abs(size) * Math.hypot(m[2], m[3]);
    // A Type 3 font may use any unit, so only the widths of its letters show its size.
    if (font.isType3Font && long > tall * 3) tall = letters.at(-1)?.size ?? long * 2;
    const near = { left: x - tall, right: x + tall, top: y - tall, bottom: y + tall };
    if (shown() && tall > 0 && touches(state.clip, near) && holds(page, near)) {
      // A symbol font such as Wingdings draws signs in place of letters, so its text is marked as unreadable.
      const text =
        /[a-z]dings|dingbat/i.test(font.name ?? '') && /^[!-\xff]$/.test(glyph.unicode) ? '\uf000' : glyph.unicode;
      letters.push({
        text,
        left,
        right: left + long,
        top: base - tall * 0.7,
        bottom: base + tall * 0.1,
        base,
        size: tall,
        turn,
      });
    }
    pen = advance(wide + state.letterGap + (glyph.isSpace ? state.wordGap : 0));
  };

  for (const [at, step] of fnArray.entries()) {
    const args = argsArray[at];
    if (step === OPS.save) saved.push({ ...state });
    else if (step === OPS.restore || step === OPS.paintFormXObjectEnd) state = saved.pop() ?? state;
    else if (step === OPS.transform) state.matrix = multiply(state.matrix, args);
    else if (step === OPS.paintFormXObjectBegin) {
      saved.push({ ...state });
      state.matrix = multiply(state.matrix, args[0] ?? IDENTITY);
      if (args[1]) state.clip = intersection(state.clip, placeBox(state.matrix, args[1]));
    } else if (step === OPS.beginAnnotation)
      state = { ...first, matrix: multiply(multiply(first.matrix, args[2]), args[3]) };
    else if (step === OPS.beginGroup) masks.push(Boolean(args[0].smask));
    else if (step === OPS.endGroup) masks.pop();
    else if (step === OPS.beginMarkedContent || step === OPS.beginMarkedContentProps)
      hidden.push(args[0] === 'OC' && !layers.isVisible(args[1]));
    else if (step === OPS.endMarkedContent) hidden.pop();
    else if (step === OPS.setFillRGBColor) state.white = args[0] === '#ffffff';
    else if (step === OPS.setFillColorN) state.white = false;
    else if (step === OPS.beginText) newLine(IDENTITY);
    else if (step === OPS.setTextMatrix) newLine(args[0]);
    else if (step === OPS.moveText || step === OPS.setLeadingMoveText) {
      if (step === OPS.setLeadingMoveText) state.leading = -args[1];
      newLine(shift(line, args[0], args[1]));
    } else if (step === OPS.nextLine) newLine(shift(line, 0, -state.leading));
    else if (step === OPS.setLineWidth) state.thickness = args[0];
    else if (step === OPS.setLeading) state.leading = args[0];
    else if (step === OPS.setCharSpacing) state.letterGap = args[0];
    else if (step === OPS.setWordSpacing) state.wordGap = args[0];
    else if (step === OPS.setHScale) state.stretch = args[0] / 100;
    else if (step === OPS.setTextRise) state.rise = args[0];
    else if (step === OPS.setFont) await setFont(args);
    else if (step === OPS.setGState) {
      for (const [key, value] of args[0]) {
        if (key === 'Font') await setFont(value);
        else if (key === 'LW') state.thickness = value;
      }
    } else if (step === OPS.showText) args[0].forEach(write);
    else if (step === OPS.clip || step === OPS.eoClip) clipping = true;
    else if (step === OPS.constructPath) {
      const [paint, [path], bounds] = args;
      const filled = paint === OPS.fill || paint === OPS.eoFill;
      if (path && paint !== OPS.endPath) {
        const shape = shapeOf(path, state.matrix, !filled);
        // A highlight is often one broad stroke through the words, which must not strike them out.
        if (!filled && state.thickness * Math.hypot(state.matrix[2], state.matrix[3]) > 3) shape.solid = true;
        if (!(shape.solid && state.white && shape.bends === 0)) draw(shape);
      }
      if (clipping && path && bounds) state.clip = intersection(state.clip, placeBox(state.matrix, bounds));
      clipping = false;
    } else if (
      step === OPS.paintImageXObject ||
      step === OPS.paintInlineImageXObject ||
      step === OPS.paintImageMaskXObject
    ) {
      const image = step === OPS.paintImageXObject ? `${args[1]}x${args[2]}` : `${args[0].width}x${args[0].height}`;
      const box = placeBox(state.matrix, [0, 0, 1, 1]);
      if (area(box) > 0) draw({ ...box, image, bends: 0, rules: [], solid: true });
    }
  }
  // PDF.js's own text shows whether any letters were missed. A page of many drawings skips that, as it doubles the
  // time.
  const { items } =
    fnArray.length > 3000 && written > 0 ? { items: [] } : await source.getTextContent({ disableNormalization: true });
  const expected = items.reduce((sum, item) => sum + ('str' in item ? item.str.replace(/\s/g, '').length : 0), 0);
  source.cleanup();
  return { page, letters, shapes, partial: written < expected * 0.98 };
}
