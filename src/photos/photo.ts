import sharp, { type Metadata, type Sharp } from 'sharp';
import { UserError } from '../game/errors.ts';
import { LIMITS, megabytes } from '../game/limits.ts';
import type { Photo } from '../game/types.ts';
import { admit, decoding, tooManyPixels } from './decoder.ts';
import { decodeHeic } from './heic.ts';

// No photo is opened twice, so libvips's cache would only hold on to memory.
sharp.cache(false);

/**
 * An original with more pixels than this is reduced, since it would not fit in memory beside what the decoder holds.
 */
const WHOLE_PIXELS = 51e6;
const END_MARKER = Buffer.from([0xff, 0xd9]);

/** Thrown for bytes that are no photo at all, which a channel passes over in silence. */
export class NotAPhotoError extends UserError {
  constructor() {
    super('That file is not a photo. Send a JPEG, PNG, WebP, GIF, AVIF or HEIC picture of the board.');
  }
}

/** Whether the bytes begin as a JPEG, PNG, GIF, WebP, HEIC or AVIF does. Names and declared types are often wrong. */
export function isPhoto(bytes: Buffer): boolean {
  const head = bytes.toString('latin1', 0, 12);
  return (
    head.startsWith('\xff\xd8\xff') ||
    head.startsWith('\x89PNG') ||
    /^(GIF8[79]a|RIFF.{4}WEBP|.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1|avi[fs]))/s.test(head)
  );
}

export function photoTooLarge(): UserError {
  return new UserError(
    `That photo is over the limit of ${megabytes(LIMITS.photoBytes)}. Send a smaller copy.`,
    'too-large',
  );
}

/** `optimiseCoding` makes the file a little smaller, and holds the whole picture in memory once more to do it. */
function toJpeg(image: Sharp, optimiseCoding = true): Promise<Buffer> {
  return image.flatten({ background: '#fff' }).jpeg({ quality: 85, optimiseCoding }).toBuffer();
}

export function shrinkPhoto(jpeg: Buffer, edge: number, quality: number): Promise<Buffer> {
  return decoding(() => fitted(sharp(jpeg), edge).jpeg({ quality }).toBuffer());
}

function fitted(image: Sharp, edge: number): Sharp {
  return image.resize(edge, edge, { fit: 'inside', withoutEnlargement: true });
}

/** The file is decoded once, and the small copy is made from the original. */
async function copiesOf(
  image: Sharp,
  { width, height }: Metadata,
  edge: number,
  keepOriginal: boolean,
): Promise<Photo> {
  if (!keepOriginal) return { jpeg: await toJpeg(fitted(image, edge)), original: null };
  const original = await toJpeg(width * height > WHOLE_PIXELS ? fitted(image, LIMITS.originalEdge) : image, false);
  return { jpeg: await toJpeg(fitted(sharp(original), edge)), original };
}

async function decode(bytes: Buffer, photo: Metadata, copy: (image: Sharp) => Promise<Photo>): Promise<Photo> {
  if (photo.compression === 'hevc') {
    const factor = Math.max(
      1,
      Math.min(photo.width, photo.height, Math.floor(Math.max(photo.width, photo.height) / 4000)),
    );
    const { data, ...raw } = await decodeHeic({ bytes, channels: photo.hasAlpha ? 4 : 3, factor });
    return copy(sharp(data, { raw }));
  }
  try {
    // Some phones write JPEGs that draw warnings and are whole all the same.
    return await copy(sharp(bytes, { failOn: 'truncated' }).autoOrient());
  } catch (error) {
    if (photo.format !== 'jpeg') throw error;
    // Some phones leave out a JPEG's end marker. With it put back, a file that really is cut short still fails.
    return copy(sharp(Buffer.concat([bytes, END_MARKER]), { failOn: 'warning' }).autoOrient());
  }
}

/** Makes the JPEG that models see: upright, on white, at most `edge` pixels long, and with no metadata. */
export async function preparePhoto(bytes: Buffer, edge: number, keepOriginal = false): Promise<Photo> {
  if (bytes.length > LIMITS.photoBytes) throw photoTooLarge();
  if (!isPhoto(bytes)) throw new NotAPhotoError();
  try {
    const photo = await decoding(() => sharp(bytes, { limitInputPixels: false }).metadata());
    if (photo.width * photo.height > LIMITS.photoPixels)
      throw tooManyPixels(photo, LIMITS.photoPixels, '. Send a smaller copy.');
    return await admit(photo, () => decode(bytes, photo, (image) => copiesOf(image, photo, edge, keepOriginal)));
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError('That photo is damaged or did not arrive whole. Take it again and send the new one.');
  }
}

/** Edges as fractions of the photo, from its top left corner. */
export interface Region {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const CROP_EDGE = 1092;

/** `load` runs inside the queue, so that waiting crops hold no copy of the original. */
export function cropPhoto(load: () => Buffer, region: Region): Promise<Buffer> {
  return decoding(async () => {
    const image = sharp(load());
    const { width, height } = await image.metadata();
    const left = Math.min(width - 1, Math.floor(region.left * width));
    const top = Math.min(height - 1, Math.floor(region.top * height));
    const size = {
      width: Math.max(1, Math.ceil(region.right * width) - left),
      height: Math.max(1, Math.ceil(region.bottom * height) - top),
    };
    return toJpeg(image.extract({ left, top, ...size }).resize(CROP_EDGE, CROP_EDGE, { fit: 'inside' }));
  });
}
