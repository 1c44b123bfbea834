import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import { parseXml, type Tag, tags } from './xml.ts';

/** A zip whose parts are unpacked only when asked for, since most of its bulk is pictures. */
export class Archive {
  readonly names: string[] = [];
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    unzipSync(bytes, { filter: ({ name }) => this.names.push(name) < 0 });
  }

  file(path: string | undefined): Uint8Array | undefined {
    const filter = ({ name }: { name: string }): boolean =>
      name.replaceAll('\\', '/').toLowerCase() === path?.toLowerCase();
    return Object.values(unzipSync(this.bytes, { filter }))[0];
  }

  xml(path: string | undefined): Tag | undefined {
    const file = this.file(path);
    return file?.length ? parseXml(file) : undefined;
  }

  /** The path of the part that an Office file's part `from` names as its `kind`. */
  related(from: string, kind: string): string | undefined {
    const folder = posix.dirname(from);
    const links = tags(this.xml(posix.join(folder, '_rels', `${posix.basename(from)}.rels`)));
    const target = links.find(({ attributes }) => attributes.Type?.endsWith(`/${kind}`))?.attributes.Target;
    return target && posix.resolve('/', folder, target).slice(1);
  }
}
