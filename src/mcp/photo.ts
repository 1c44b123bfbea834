// Reads a photo from a path or from base64. The bridge uses this too, so it loads no image decoder.
import { readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { UserError } from '../game/errors.ts';
import { LIMITS, megabytes } from '../game/limits.ts';
import { clip } from '../game/text.ts';

/** The largest photo in base64, with room for line breaks and for the rest of the call. */
export const LARGEST_MESSAGE_BYTES = Math.ceil(LIMITS.photoBytes * 1.4);

export async function readPhoto(typed: string): Promise<Buffer> {
  const path = resolve(typed.replace(/^~(?=[/\\])/, homedir));
  const unreadable = (): never => {
    throw new UserError(`${clip(path, 300)} cannot be read. Give the whole path of a photo on this computer.`);
  };
  const file = await stat(path).catch(unreadable);
  // A pipe or a device may never end.
  if (!file.isFile()) unreadable();
  if (file.size > LIMITS.photoBytes) {
    throw new UserError(`${path} is over the limit of ${megabytes(LIMITS.photoBytes)}. Send a smaller copy.`);
  }
  return readFile(path).catch(unreadable);
}

export function decodePhoto(base64: string | undefined): Buffer {
  if (!base64) throw new UserError('A turn needs a photo. Give photo_base64, or over stdio, photo_path.');
  const digits = base64.replace(/^data:[^,]{0,100},/, '');
  // Node would skip the other characters, and make a few bytes of junk out of a file's name.
  if (/[^\w+/=\s-]/.test(digits)) throw new UserError("photo_base64 is not base64. Send the photo's bytes in it.");
  return Buffer.from(digits, 'base64');
}
