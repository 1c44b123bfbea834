// Limits how many photos are decoded at once, going by the memory that each will need.
import pLimit from 'p-limit';
import type { Metadata } from 'sharp';
import { UserError } from '../game/errors.ts';
import { endThread } from './align/thread.ts';

export const decoding = pLimit(2);
/** What takes much memory goes one at a time: a heavy photo, or an alignment. */
export const heavyWork = pLimit(1);

const HEAVY_BYTES = 100e6;
/** With this much for the decoder, the whole process stays under 1 GB. */
const MOST_BYTES = 750e6;

/** An ordinary JPEG or PNG is read in strips. Every other kind is held whole, some of them several times over. */
function bytesPerPixel({ format, compression, isProgressive, channels, chromaSubsampling, depth }: Metadata): number {
  if (format === 'jpeg') return isProgressive ? 2 * (chromaSubsampling === '4:2:0' ? 1.5 : channels) : 0;
  if (format === 'png') return isProgressive ? channels * (depth === 'ushort' ? 2 : 1) : 0;
  if (format === 'heif') return (compression === 'hevc' ? 3.7 : 8) + channels;
  return format === 'gif' ? 8 : 5;
}

export function tooManyPixels({ width, height }: Metadata, most: number, advice: string): UserError {
  const megapixels = Math.ceil((width * height) / 1e6);
  return new UserError(
    `That photo has ${megapixels} megapixels and the limit is ${Math.floor(most / 1e6)}${advice}`,
    'too-large',
  );
}

/**
 * Runs `decode` when there is room. A heavy photo first waits in a queue of its own, so that it holds up no ordinary
 * one.
 */
export function admit<T>(photo: Metadata, decode: () => Promise<T>): Promise<T> {
  const each = bytesPerPixel(photo);
  const bytes = photo.width * photo.height * each;
  if (bytes > MOST_BYTES) {
    throw tooManyPixels(photo, MOST_BYTES / each, ' for that kind of file. Send a smaller copy, or an ordinary JPEG.');
  }
  // OpenCV's memory is given back first.
  return bytes > HEAVY_BYTES ? heavyWork(() => endThread().then(() => decoding(decode))) : decoding(decode);
}
