import { documentTooLarge } from '../../documents/rulebook/rules-file.ts';
import { LIMITS } from '../../game/limits.ts';
import { isPhoto, NotAPhotoError, photoTooLarge } from '../../photos/photo.ts';
import { download } from './download.ts';

export function downloadPhoto({ url }: { url: string }): Promise<Buffer> {
  return download(url, {
    maxBytes: LIMITS.photoBytes,
    tooLarge: photoTooLarge,
    inspect: (head) => {
      if (!isPhoto(head)) throw new NotAPhotoError();
    },
  });
}

export function downloadDocument({ url }: { url: string }): Promise<Buffer> {
  return download(url, { maxBytes: LIMITS.documentBytes, tooLarge: documentTooLarge });
}
