import { Parser } from 'htmlparser2';
import { decodeText } from '../../decode-text.ts';

/** An XML element. Names lose their namespace prefixes ("w:p" is "p"), since each program chooses its own. */
export interface Tag {
  name: string;
  attributes: Record<string, string>;
  children: (Tag | string)[];
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

export function parseXml(bytes: Uint8Array): Tag {
  const text = decodeText(Buffer.from(bytes))?.text.trimEnd() ?? '';
  const top: Tag = { name: '', attributes: {}, children: [] };
  const open = [top];
  new Parser(
    {
      onopentag(name, given) {
        const attributes = Object.fromEntries(Object.entries(given).map(([key, value]) => [local(key), value]));
        const tag = { name: local(name), attributes, children: [] };
        open.at(-1)?.children.push(tag);
        open.push(tag);
      },
      ontext: (words) => open.at(-1)?.children.push(words),
      onclosetag: () => open.pop(),
    },
    { xmlMode: true },
  ).end(text);
  const [root] = tags(top);
  // The parser forgives a file that stops half way, which would pass for a short rulebook.
  const ending = text.slice(text.lastIndexOf(`${root?.name}`));
  if (!root || (root.children.length > 0 && !/^[\w.-]+\s*>\s*(?:<!--.*-->)?$/s.test(ending))) {
    throw new Error('The XML is cut off.');
  }
  return root;
}

export function tags(parent: Tag | undefined, name?: string): Tag[] {
  return (parent?.children ?? []).filter(
    (each): each is Tag => typeof each !== 'string' && (!name || each.name === name),
  );
}

export function child(parent: Tag | undefined, ...path: string[]): Tag | undefined {
  return path.reduce((tag, name) => tags(tag, name)[0], parent);
}

/** The tags of these names at any depth, but not those inside one another. */
export function find(parent: Tag | undefined, ...names: string[]): Tag[] {
  return tags(parent).flatMap((tag) => (names.includes(tag.name) ? [tag] : find(tag, ...names)));
}

export function value(parent: Tag | undefined, ...path: string[]): string | undefined {
  return child(parent, ...path)?.attributes.val;
}

export function textOf(node: Tag | string | undefined): string {
  return typeof node === 'string' ? node : (node?.children.map(textOf).join('') ?? '');
}

/** A style, and then those that it is based on. It stops at a cycle, which a damaged file can have. */
export function lineage(first: Tag | undefined, parentOf: (style: Tag) => Tag | undefined): Tag[] {
  const styles: Tag[] = [];
  for (let style = first; style && !styles.includes(style); style = parentOf(style)) styles.push(style);
  return styles;
}
