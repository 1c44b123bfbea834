// Keeps track of where a document's pictures stand, so that what a model reads in them can be put in their places.

import { LIMITS } from '../../../game/limits.ts';
import { chunk } from '../../../game/lists.ts';
import type { Reading, Unread } from '../reading.ts';

export interface PictureFile {
  /** The same for every use of one picture. */
  key: string;
  load(): Uint8Array | undefined;
}

/** Unicode noncharacters go round a picture's index and its mark, as in "\ufdd53\ufdd6[picture]\ufdd7". */
const PLACE = /\ufdd5(\d+)\ufdd6([^\ufdd5-\ufdd7]*)\ufdd7/g;
const AROUND_CHARACTERS = 500;

/** A picture that is written out in base64, as in a flat OpenDocument file or a "data:" address. */
export function inlinePicture(base64: string | undefined): PictureFile | undefined {
  return base64 ? { key: base64, load: () => Buffer.from(base64, 'base64') } : undefined;
}

export class PictureParts {
  private readonly files: (PictureFile | undefined)[] = [];

  /** Returns what stands for the picture until `cut`. Drawn shapes, and pictures in other files, have no `file`. */
  add(mark: string, file: PictureFile | undefined): string {
    return `\ufdd5${this.files.push(file) - 1}\ufdd6${mark}\ufdd7`;
  }

  cut(marked: string): Pick<Reading, 'text' | 'parts'> {
    const text = marked.replace(PLACE, '$2');
    const pictures = new Map<string, Unread>();
    const parts: Reading['parts'] = [];
    let end = 0;
    // The split gives text, an index and a mark, over and over.
    for (const [words = '', index, mark] of chunk(marked.split(PLACE), 3)) {
      parts.push(words);
      if (mark === undefined) break;
      const start = end + words.length;
      end = start + mark.length;
      const file = this.files[Number(index)];
      const key = file ? `file ${file.key}` : `shape ${index}`;
      const before = text.slice(Math.max(0, start - AROUND_CHARACTERS), start);
      const picture = pictures.get(key) ?? {
        kind: 'picture',
        number: pictures.size + 1,
        need: 'picture',
        offline: mark,
        around: `${before}⟦${mark}⟧${text.slice(end, end + AROUND_CHARACTERS)}`.toWellFormed(),
        image: pictures.size < LIMITS.pages ? file?.load() : undefined,
      };
      pictures.set(key, picture);
      parts.push(picture);
    }
    return { text, parts };
  }
}
