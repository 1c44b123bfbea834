import { pictureMark } from '../reading.ts';
import type { Drawing } from './drawing.ts';
import { height, holds, middle } from './geometry.ts';
import { inReadingOrder } from './layout.ts';
import { blockOf, isInk, linesOf, type Phrase, phrasesOf, setInLine, struckOut, withoutOverprints } from './phrases.ts';
import { type Picture, picturesOf } from './pictures.ts';
import { ruledTables } from './tables.ts';

export interface Page {
  struck: boolean;
  partial: boolean;
  pictures: Picture[];
  /** Writes the page's text. Call it once every page is read, since only then is it known which pictures are logos. */
  write(isLogo: (picture: Picture) => boolean): { text: string; pictures: number; isCrowded: boolean };
}

/** Whether several lines outside ruled tables are in three parts or more, so that their order is a guess. */
function isCrowded(phrases: Phrase[]): boolean {
  const worded = phrases.filter(({ text }) => /[\p{L}\p{N}]/u.test(text) && !/^\w{1,2}[.)]$/.test(text));
  return linesOf(worded).filter((line) => line.length > 2).length > 2;
}

export function pageOf(drawing: Drawing): Page {
  const byTurn = new Map<number, Drawing['letters']>([[0, []]]);
  for (const letter of drawing.letters) if (!byTurn.get(letter.turn)?.push(letter)) byTurn.set(letter.turn, [letter]);
  const [level = [], ...turned] = [...byTurn.values()].map(withoutOverprints);
  const straight = drawing.shapes.filter(({ bends }) => bends <= 8);
  const rules = straight
    .filter((shape) => !shape.solid)
    .flatMap((shape) => shape.rules)
    .slice(0, 5000);
  const struck = struckOut(level, rules);
  const letters = level.filter((letter) => !struck.has(letter));
  const pictures = picturesOf(drawing, ruledTables(phrasesOf(letters, rules), rules).tables);

  const write: Page['write'] = (isLogo) => {
    const shown = pictures.filter((picture) => !isLogo(picture));
    const apart = shown.filter((picture) => !setInLine(letters, picture));
    const phrases = phrasesOf(letters, rules);
    // A large picture's mark gets a tiny box, so that it does not hide the gutters of the text around it.
    const marks = apart.map((picture): Phrase => {
      const [x, y] = middle(picture);
      const before = phrases
        .filter((phrase) => phrase.base < y && phrase.left < picture.right && phrase.right > picture.left)
        .sort((a, b) => b.base - a.base)[0];
      const top = height(picture) < 60 ? y - 4 : picture.top + 2;
      return blockOf({ left: x - 1, right: x + 1, top, bottom: top + 7 }, pictureMark(), (before?.order ?? -1) + 0.5);
    });
    const { tables, rest } = ruledTables([...phrases, ...marks], rules);
    const prose = rest.filter((phrase) => !marks.includes(phrase));
    const words = [...tables, ...prose];
    const loose = marks.filter((mark) => rest.includes(mark) && !tables.some((table) => holds(table, mark)));
    // A mark goes with the line above it, or else stands by itself.
    for (const mark of loose) {
      const above = words.find(({ order, text }) => order === mark.order - 0.5 && !text.startsWith('| '));
      const beside = prose.some((phrase) => Math.abs(phrase.base - mark.base) < 6);
      words.push(above && !beside ? { ...mark, left: above.left, right: above.left + 2 } : mark);
    }
    const parts = [words, ...turned.filter((some) => some.some(isInk)).map((some) => phrasesOf(some, []))];
    return { text: parts.map(inReadingOrder).join('\n').trim(), pictures: shown.length, isCrowded: isCrowded(prose) };
  };
  return { struck: [...struck].some(isInk), partial: drawing.partial, pictures, write };
}
