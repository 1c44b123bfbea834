// Reads XML into the same kind of tree as HTML, and finds things in it.
import { type AnyNode, type Element, isTag } from 'domhandler';
import { DomUtils, parseDocument } from 'htmlparser2';
import { decodeText } from '../../decode-text.ts';

export type Tag = Element;

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Names lose their namespace prefixes ("w:p" is "p"), since each program chooses its own. */
function dropPrefixes(tag: Tag): void {
  tag.name = local(tag.name);
  tag.attribs = Object.fromEntries(Object.entries(tag.attribs).map(([key, value]) => [local(key), value]));
  tags(tag).forEach(dropPrefixes);
}

export function parseXml(bytes: Uint8Array): Tag {
  const text = decodeText(Buffer.from(bytes))?.text.trimEnd() ?? '';
  const root = parseDocument(text, { xmlMode: true }).children.find(isTag);
  if (root) dropPrefixes(root);
  // The parser forgives a file that stops half way, which would pass for a short rulebook.
  const ending = text.slice(text.lastIndexOf(`${root?.name}`));
  if (!root || (root.children.length > 0 && !/^[\w.-]+\s*>\s*(?:<!--.*-->)?$/s.test(ending))) {
    throw new Error('The XML is cut off.');
  }
  return root;
}

export function tags(parent: Tag | undefined, name?: string): Tag[] {
  return (parent?.children ?? []).filter(isTag).filter((each) => !name || each.name === name);
}

export function child(parent: Tag | undefined, ...path: string[]): Tag | undefined {
  return path.reduce((tag, name) => tags(tag, name)[0], parent);
}

/** The tags of these names at any depth, but not those inside one another. */
export function find(parent: Tag | undefined, ...names: string[]): Tag[] {
  return tags(parent).flatMap((tag) => (names.includes(tag.name) ? [tag] : find(tag, ...names)));
}

export function value(parent: Tag | undefined, ...path: string[]): string | undefined {
  return child(parent, ...path)?.attribs.val;
}

export function textOf(node: AnyNode | undefined): string {
  return node ? DomUtils.textContent(node) : '';
}

/** A style, and then those that it is based on. It stops at a cycle, which a damaged file can have. */
export function lineage(first: Tag | undefined, parentOf: (style: Tag) => Tag | undefined): Tag[] {
  const styles: Tag[] = [];
  for (let style = first; style && !styles.includes(style); style = parentOf(style)) styles.push(style);
  return styles;
}
