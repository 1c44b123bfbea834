import type { Size } from './types.ts';

/**
 * Reads the frame header of a JPEG that we encoded. Unlike a decoder it is synchronous, so a transaction can use it.
 */
export function jpegSize(jpeg: Buffer): Size {
  for (let at = 2; at + 9 <= jpeg.length; at += 2 + jpeg.readUInt16BE(at + 2)) {
    const isFrame = jpeg.readUInt16BE(at) >= 0xffc0 && jpeg.readUInt16BE(at) <= 0xffc2;
    if (isFrame) return { width: jpeg.readUInt16BE(at + 7), height: jpeg.readUInt16BE(at + 5) };
  }
  return { width: 1, height: 1 };
}
