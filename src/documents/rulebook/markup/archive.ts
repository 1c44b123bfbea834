import { posix } from 'node:path';
import { type UnzipFileInfo, unzipSync } from 'fflate';
import { attempt } from '../../../game/errors.ts';
import { LIMITS } from '../../../game/limits.ts';
import type { PictureFile } from './picture-parts.ts';
import { parseXml, type Tag, tags } from './xml.ts';

/** A zip whose parts are unpacked only when asked for, since most of its bulk is pictures. */
export class Archive {
  readonly names: string[] = [];

  constructor(private readonly bytes: Uint8Array) {
    unzipSync(bytes, { filter: ({ name }) => this.names.push(name) < 0 });
  }

  file(path: string | undefined, mostBytes = Infinity): Uint8Array | undefined {
    const filter = ({ name, originalSize }: UnzipFileInfo): boolean =>
      originalSize <= mostBytes && name.replaceAll('\\', '/').toLowerCase() === path?.toLowerCase();
    return Object.values(unzipSync(this.bytes, { filter }))[0];
  }

  /** A picture that is damaged, or unpacks to more than a whole document may be, does not spoil the text. */
  picture(path: string | undefined): PictureFile | undefined {
    return path ? { key: path, load: () => attempt(() => this.file(path, LIMITS.documentBytes)) } : undefined;
  }

  xml(path: string | undefined): Tag | undefined {
    const file = this.file(path);
    return file?.length ? parseXml(file) : undefined;
  }

  /** The parts that an Office file's part `from` refers to. */
  links(from: string): { id?: string; type?: string; path?: string }[] {
    const folder = posix.dirname(from);
    return tags(this.xml(posix.join(folder, '_rels', `${posix.basename(from)}.rels`))).map(({ attribs }) => ({
      id: attribs.Id,
      type: attribs.Type,
      path: attribs.Target && posix.resolve('/', folder, attribs.Target).slice(1),
    }));
  }

  /** The path of the part that `from` names as its `kind`. */
  related(from: string, kind: string): string | undefined {
    return this.links(from).find(({ type }) => type?.endsWith(`/${kind}`))?.path;
  }
}
