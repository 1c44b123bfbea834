import { createHash } from 'node:crypto';

/**
 * PDF.js says where an image stands only by decoding it, which takes an illustrated book gigabytes. So each image's
 * dictionary is overwritten, in a copy, by that of a few grey dots. Such dictionaries are never packed or encrypted,
 * and no offset moves. The new width and height come from the image's bytes, so that a repeated image can be told.
 */
export function blankImages(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(bytes);
  const file = Buffer.from(copy.buffer);
  for (let at = file.indexOf('/Image'); at >= 0; at = file.indexOf('/Image', at + 1)) {
    if (!/\/Subtype\s*\/Image\b/.test(file.toString('latin1', Math.max(0, at - 20), at + 7))) continue;
    const start = file.lastIndexOf('obj', at) + 3;
    const end = file.indexOf('stream', at);
    if (start < 3 || end < 0) break;
    const old = file.toString('latin1', start, end);
    const length = /\/Length\s+\d+(?:\s+\d+\s+R)?/.exec(old)?.[0];
    const layer = /\/OC\s+\d+\s+\d+\s+R/.exec(old)?.[0] ?? '';
    const data = file.subarray(end, Math.max(end, file.indexOf('endstream', end)));
    const [wide = 0, high = 0] = createHash('sha256').update(data).digest();
    const blank = `<</Subtype/Image/W ${(wide % 64) + 2}/H ${(high % 64) + 2}/BPC 1/CS/G${length}${layer}>>`;
    if (length && !old.includes('endobj') && blank.length <= old.length)
      file.write(blank.padEnd(old.length), start, 'latin1');
    at = end;
  }
  return copy;
}
