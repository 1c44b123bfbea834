import { isUtf8 } from 'node:buffer';
import { stripVTControlCharacters } from 'node:util';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { oneLine } from '../game/text.ts';

export interface DecodedText {
  text: string;
  /** Set when nothing in the file says what its encoding is, so that the person can be told of the guess. */
  guessedEncoding?: string;
}

const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** The detector names the ISO sets; people's files are in their Windows supersets. */
const WINDOWS_NAMES: Record<string, string> = {
  'ISO-8859-1': 'windows-1252',
  'ISO-8859-2': 'windows-1250',
  'ISO-8859-7': 'windows-1253',
  'ISO-8859-8': 'windows-1255',
  'ISO-8859-9': 'windows-1254',
};

const SAMPLE_BYTES = 32_768;
/** Larger files are not mended. Mending goes word by word, and would block every game for seconds. */
const LONGEST_MEND_BYTES = 1024 * 1024;

/** With no byte order mark, UTF-16 shows in the zero bytes of spaces and digits: all at odd offsets, or all at even. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zerosAt = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < Math.max(2, sample.length / 200)) return undefined;
  if (odd > even * 3) return 'utf-16le';
  return even > odd * 3 ? 'utf-16be' : undefined;
}

/**
 * Whether the bytes make sense as Windows-1252. Other code pages give runs such as "Ïðàâ", or signs in words: "z³oty".
 */
function readsAsWestern(sample: Buffer): boolean {
  const text = iconv.decode(sample, 'windows-1252');
  return !/\ufffd|[\u00c0-\u00ff]{4}|[^\0-\x7f]{6}|\p{L}[¹³¾¿±£¥¼]\p{L}/u.test(text);
}

/**
 * The bytes to show the detector. Text in another script is cut to its own words, as English field names would mislead.
 */
function evidenceIn(sample: Buffer): Buffer {
  const latin = sample.toString('latin1');
  if (!/[\x80-\xff]{6}/.test(latin)) return sample;
  const words = latin.split(/[\0-\x3f]+/).filter((word) => /[\x80-\xff]/.test(word));
  return Buffer.from(` ${words.join(' ')} `, 'latin1');
}

function guessCodePage(sample: Buffer): string {
  const guesses = analyse(evidenceIn(sample))
    .map(({ name, confidence }) => ({ name: WINDOWS_NAMES[name] ?? name, confidence }))
    .filter(({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name) && iconv.encodingExists(name));
  const [best] = guesses;
  if (!best) return 'windows-1252';
  if (!readsAsWestern(sample)) return (guesses.find(({ name }) => name !== 'windows-1252') ?? best).name;
  // On short text the detector is little better than chance, so the commonest code page needs a clear lead to lose.
  const western = guesses.find(({ name }) => name === 'windows-1252')?.confidence ?? 0;
  return best.confidence >= 30 && best.confidence > western * 1.5 ? best.name : 'windows-1252';
}

/** Text that is UTF-8 but for a few bytes, as when a line was pasted in from an older file. */
function mendUtf8(bytes: Buffer): string | undefined {
  let balance = 0;
  const text = bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const raw = Buffer.from(run, 'latin1');
    const whole = isUtf8(raw);
    balance += whole ? 1 : -2;
    return iconv.decode(raw, whole ? 'utf-8' : 'windows-1252');
  });
  return balance > 0 ? text : undefined;
}

function decodeUnmarked(bytes: Buffer): Required<DecodedText> {
  const from = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 200);
  const sample = bytes.subarray(from, from + SAMPLE_BYTES);
  const mended = bytes.length <= LONGEST_MEND_BYTES && mendUtf8(sample) && mendUtf8(bytes);
  if (mended) return { text: mended, guessedEncoding: 'UTF-8 with stray bytes' };
  const guessedEncoding = guessCodePage(sample);
  return { text: iconv.decode(bytes, guessedEncoding), guessedEncoding };
}

/** Lets a person check a guessed encoding against some of their own words. Empty if nothing was guessed. */
export function describeGuess({ text, guessedEncoding }: DecodedText): string {
  if (!guessedEncoding) return '';
  const from = Math.max(0, text.search(/[^\0-\x7f]/) - 15);
  const words = oneLine(text.slice(from, from + 60)).toWellFormed();
  return `The file does not name its encoding, so it was read as ${guessedEncoding}: "${words}". If that looks wrong, save it as UTF-8 and send it again.`;
}

/** The one place where a person's bytes become text. Returns null for a file that is not text. */
export function decodeText(bytes: Buffer): DecodedText | null {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const head = bytes.toString('hex', 0, 4);
  const known =
    BYTE_ORDER_MARKS.find(([mark]) => head.startsWith(mark))?.[1] ??
    unmarkedUtf16(sample) ??
    (isUtf8(bytes) ? 'utf-8' : undefined);
  const decoded: DecodedText = known ? { text: iconv.decode(bytes, known) } : decodeUnmarked(bytes);
  const text = decoded.text.includes('\x1b') ? stripVTControlCharacters(decoded.text) : decoded.text;
  const start = text.slice(0, 2000);
  // Control characters other than white space, such as NUL. More than a few mean a binary file.
  const controls = start.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls > 2 + start.length / 100) return null;
  // Old Windows editors end a file with Ctrl-Z, and some exporters pad it with zeros.
  const clean = text.replace(/\r\r\n|\r\n?/g, '\n').replace(/[^\P{Cc}\s]|\ufeff/gu, '');
  return { ...decoded, text: clean };
}
